import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ALICE, bearer, CALLER, OFFICE, TOKEN } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { listen, soon } from '../support/events.js';
import { PASSWORD, startCluster } from '../support/postgres.js';
import { scratch } from '../support/scratch.js';

let cluster: Awaited<ReturnType<typeof startCluster>>;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.remove());

test.each(['SQLite', 'PostgreSQL'])(
  '20 rounds of kill -9 under concurrent writes lose no acknowledged change on %s',
  async (kind) => {
    const database = kind === 'SQLite' ? join(scratch(), 'test.db') : await cluster.newDatabase();
    let api = await startCommand({ database });
    for (let round = 0; round < 20; round++) {
      const phone = `/v1/${round % 2 ? 'policies' : 'phones'}/round${round}`;
      await api.ok('PUT', phone);
      const acknowledged = [];
      const writers = Array.from({ length: 8 }, async (_, writer) => {
        for (let n = 0; ; n++) {
          const [kind, body] =
            writer % 2 ? ['strategies', { strategy: 'screening' }] : ['contacts', { numbers: [CALLER] }];
          const reply = await api.send('PUT', `${phone}/${kind}/w${writer}-${n}`, body).catch(() => undefined);
          if (!reply) return;
          expect(reply.status).toBeLessThan(300);
          // The kill falls at a different point each round, with other writes in flight.
          if (acknowledged.push(`w${writer}-${n}`) === 5 + 3 * round) api.stop('SIGKILL');
        }
      });
      await Promise.all([...writers, api.exited]);

      api = await startCommand({ database });
      const { strategies } = await api.ok('GET', phone);
      const { contacts } = await api.ok('GET', `${phone}/contacts`);
      expect([...strategies, ...contacts].map((each) => each.id ?? each.name)).toEqual(
        expect.arrayContaining(acknowledged),
      );
    }
  },
);

test.each(['SQLite', 'PostgreSQL'])('an outgoing call that was acknowledged survives kill -9 on %s', async (kind) => {
  const database = kind === 'SQLite' ? join(scratch(), 'test.db') : await cluster.newDatabase();
  const killed = await startCommand({ database });
  await killed.ok('PUT', ALICE, { strategies: [{ strategy: 'silent', unless: [{ callback: {} }] }] });
  await killed.ok('PUT', '/v1/phones/bob', { strategies: ['reject'] });
  await Promise.all([
    killed.ok('POST', `${ALICE}/outgoing`, { to: CALLER }),
    killed.ok('POST', '/v1/phones/bob/outgoing', { to: '112' }),
  ]);
  await killed.stop('SIGKILL');

  const api = await startCommand({ database });
  const heard = async (phone, from) => (await api.ok('POST', `${phone}/advertise`, { from })).announcement;
  expect([await heard(ALICE, CALLER), await heard(ALICE, '+12025550166')]).toEqual(['ringtone', 'silent']);
  expect(await heard('/v1/phones/bob', null)).toBe('ringtone');
});

test('two replicas answer calls while PostgreSQL is stopped, frozen and restarted', async () => {
  const database = await cluster.newDatabase();
  const replicas = await Promise.all([1, 2].map(() => startCommand({ database, token: TOKEN })));
  const [a, b] = replicas;
  await a.ok('PUT', OFFICE, { strategies: [{ strategy: 'silent', unless: [{ groups: ['family'] }, { repeat: {} }] }] });
  await a.ok('PUT', ALICE, { strategies: ['discreet'], policies: ['office'] });
  await a.ok('PATCH', `${ALICE}/strategies/discreet`, { enabled: false });
  await a.ok('PUT', `${OFFICE}/contacts/mum`, { numbers: [CALLER], groups: ['family'] });
  const { token } = await a.ok('POST', '/v1/keys', { role: 'switch' });
  let calls = 0;
  const call = (api, from) => {
    calls++;
    return api.ok('POST', `${ALICE}/advertise`, { from }, bearer(token));
  };
  for (const api of replicas) await call(api, CALLER);

  // Any call that fails, at any point of an outage, fails the test.
  let calling = true;
  const traffic = Promise.all(
    replicas.map(async (api) => {
      while (calling) expect((await call(api, null)).announcement).toBe('silent');
    }),
  );

  for (const [round, [fail, recover]] of [
    [cluster.stop, cluster.start],
    [cluster.freeze, cluster.thaw],
    [cluster.stop, cluster.start],
  ].entries()) {
    fail();
    for (const [index, api] of replicas.entries()) {
      const stranger = `+1202555016${round * 2 + index}`;
      expect(await call(api, CALLER)).toMatchObject({
        stale: true,
        announcement: 'ringtone',
        caller: { groups: ['family'] },
      });
      expect([await call(api, stranger), await call(api, stranger)]).toMatchObject([
        { alert: 'silent' },
        { alert: 'ringtone' },
      ]);
      for (const [method, path] of [
        ['PUT', `${ALICE}/strategies/reject`],
        ['POST', '/v1/phones/bob/advertise'],
        ['GET', ALICE],
        ['GET', '/readyz'],
      ]) {
        expect(await api.send(method, path)).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
      }
      await api.ok('GET', '/healthz');
    }
    recover();
    for (const api of replicas) await expect.poll(async () => (await call(api, CALLER)).stale).toBe(false);
    await expect.poll(async () => (await a.send('PATCH', ALICE, { name: `Round ${round}` })).status).toBe(200);
    expect(await b.ok('GET', ALICE)).toMatchObject({ name: `Round ${round}`, strategies: { length: 1 } });
  }
  calling = false;
  await traffic;

  expect((await b.send('GET', '/metrics')).text).toMatch(/stale_decisions_total [1-9].*history_dropped_total 0\n/s);
  const recorded = async () => Number((await cluster.query(database, 'select count(*) from calls')).rows[0].count);
  await expect.poll(recorded).toBe(calls);
  expect(a.output()).toMatch(/database failed/);
  for (const secret of [TOKEN, token, PASSWORD, '202555']) expect(a.output() + b.output()).not.toContain(secret);
});

test('a replica stops cleanly while PostgreSQL is frozen, and says what it could not record', async () => {
  const api = await startCommand({ database: await cluster.newDatabase() });
  await api.ok('PUT', ALICE);
  cluster.freeze();
  await api.ring();
  expect(await api.stop().finally(cluster.thaw)).toBe(0);
  expect(api.output()).toMatch(/1 calls not recorded/);
});

test('two processes on one SQLite file lose no change', async () => {
  const database = join(scratch(), 'test.db');
  const processes = await Promise.all([1, 2].map(() => startCommand({ database })));
  await processes[0].ok('PUT', ALICE);
  const heard = await listen(`${processes[1].url}${ALICE}/events`);
  await Promise.all(
    Array.from({ length: 60 }, (_, n) =>
      processes[n % 2].ok('PUT', `${ALICE}/strategies/s${n}`, { strategy: 'screening' }),
    ),
  );
  for (const api of processes) expect((await api.ok('POST', `${ALICE}/advertise`)).trace).toHaveLength(60);
  await soon(() => [heard.phones.at(-1).revision, heard.calls.length]).toEqual([61, 2]);
});
