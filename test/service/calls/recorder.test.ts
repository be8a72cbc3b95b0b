import { expect, test, vi } from 'vitest';
import { openStore, Phone } from '../../../src/index.js';
import { Recorder } from '../../../src/service/calls/recorder.js';
import { Metrics } from '../../../src/service/metrics.js';
import { appWithRules } from '../../support/apps.js';
import { ALICE, CALLER } from '../../support/client.js';
import { range } from '../../support/range.js';
import { replicas } from '../../support/replicas.js';

test('a call that the database refuses is dropped, and holds up no other', async () => {
  const { a } = await replicas(1);
  const isSqlite = !a.store.location.startsWith('postgres');
  await a.store.transaction((tx) =>
    tx.query(
      isSqlite
        ? "create trigger picky before insert on calls when new.caller = '2003' begin select raise(abort, 'no'); end"
        : "alter table calls add check (caller <> '2003')",
    ),
  );
  for (const n of range(6)) await a.ring({ from: `200${n}` });
  expect((await a.ok('GET', `${ALICE}/calls`)).calls.map(({ caller }) => caller.number)).toEqual([
    '2005',
    '2004',
    '2002',
    '2001',
    '2000',
  ]);
  expect((await a.send('GET', '/metrics')).text).toContain('history_dropped_total 1\n');
});

test('a failure to record fails no call, and the call is recorded later', async () => {
  const { a } = await replicas(1);
  const run = (statement) => a.store.transaction((tx) => tx.query(statement));
  await run('alter table calls rename column record to broken');
  expect([await a.ring(), await a.ring()]).toEqual(['vibrator', 'ringtone']);
  await expect.poll(async () => (await a.send('GET', '/metrics')).text).toMatch(/history_errors_total [1-9]/);
  expect((await a.send('GET', '/readyz')).status).toBe(503);
  await run('alter table calls rename column broken to record');
  expect((await a.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(2);
});

test('a backlog slows calls only while the database works, and past its bound calls are dropped and counted', async () => {
  const [store, metrics] = [await openStore(), new Metrics()];
  const recorder = new Recorder({ store, metrics, log() {} });
  const phone = new Phone();
  const record = (count) => {
    for (let at = 0; at < count; at++) recorder.record(1, phone.receive({}), phone.preview());
  };

  record(10);
  expect(recorder.isBehind).toBe(false);
  record(3_000);
  expect(recorder.isBehind).toBe(true);

  await store.close();
  await recorder.flush();
  expect(recorder.isBehind).toBe(false);
  record(47_000);
  expect(await metrics.registry.metrics()).toContain('ringstack_history_dropped_total 10\n');
  await recorder.close();
});

test("a caller's number does not reach the log, though the database quotes it", async () => {
  const logged = [];
  const api = await appWithRules([], { log: (_, line) => logged.push(line) });
  vi.spyOn(api.store, 'append').mockRejectedValueOnce(new Error(`Failing row contains (${CALLER}).`));
  await api.ring();
  await api.ok('GET', `${ALICE}/calls`);
  expect(logged).toEqual([expect.stringMatching(/refused one call.*contains \(\+…\)/)]);
});
