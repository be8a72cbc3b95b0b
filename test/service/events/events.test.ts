import { expect, test } from 'vitest';
import { ALICE, OFFICE, TOKEN } from '../../support/client.js';
import { listen, soon } from '../../support/events.js';
import { range } from '../../support/range.js';
import { racingReplicas, replicas } from '../../support/replicas.js';

test('a stream hears of changes, policies and the clock from any replica, and ends with its key or phone', async () => {
  const { a, b, clock } = await replicas();
  const url = `${await b.serve()}${ALICE}/events`;
  const key = await a.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' });
  const [own, admin] = [await listen(url, key.token), await listen(url, TOKEN)];
  await a.ok('PUT', OFFICE);
  for (const change of [
    () => a.ok('PATCH', ALICE, { policies: ['office'], quiet: { enabled: true, strategy: 'silent', minutes: 5 } }),
    () => a.ok('PUT', `${OFFICE}/strategies/screening`),
    () => clock.advance(5),
  ]) {
    await change();
    await soon(() => own.phones.at(-1)).toEqual(await a.ok('GET', ALICE));
  }
  expect(own.phones.map(({ announcement }) => announcement)).toEqual([
    'vibrator',
    'silent',
    'silent with screening',
    'vibrator with screening',
  ]);
  await a.ok('DELETE', `/v1/keys/${key.id}`);
  await soon(() => [own.hasEnded, admin.hasEnded]).toEqual([true, false]);
  await a.ok('DELETE', ALICE);
  await a.ok('PUT', ALICE);
  await soon(() => admin.hasEnded).toBe(true);
});

test('a stream gets each call of every replica once, and none from before it or for another phone', async () => {
  const { apps, a, b } = await replicas(3);
  await a.ok('PUT', '/v1/phones/bob');
  await b.ring();
  const heard = await listen(`${await b.serve()}${ALICE}/events`, TOKEN);
  const decisions = [];
  await Promise.all(
    apps.map(async (api) => {
      for (const n of range(60)) {
        decisions.push(await api.ok('POST', `${ALICE}/advertise`, { from: `${2_000 + n}` }));
        await Promise.all([api.ring({}, '/v1/phones/bob'), api.ok('POST', `${ALICE}/preview`)]);
        // Makes the replicas' writes many, and overlap.
        await api.ok('GET', `${ALICE}/calls?limit=1`);
      }
    }),
  );
  await a.ok('POST', `${ALICE}/sip`, { name: 'last' });
  await soon(() => heard.calls.at(-1)?.caller.name).toBe('last');
  const byId = (calls) => calls.toSorted((x, y) => (x.id < y.id ? -1 : 1));
  expect(byId(heard.calls.slice(0, -1))).toEqual(byId(decisions));
});

test("one phone's error ends its own streams, and silences no other", async () => {
  const { a, b, run, logged } = await racingReplicas();
  await a.ok('PUT', '/v1/phones/bob');
  const url = await b.serve();
  const [bob, alice] = [await listen(`${url}/v1/phones/bob/events`), await listen(`${url}${ALICE}/events`)];
  await run("update phones set nonce = 1, state = 'damaged' where id = 'bob'");
  await a.ok('POST', `${ALICE}/quiet/toggle`);
  await a.ring();
  await soon(() => [bob.hasEnded, alice.phones.at(-1).announcement, alice.calls.length]).toEqual([true, 'vibrator', 1]);
  expect(logged).toEqual([expect.stringMatching(/^Events failed/)]);
});
