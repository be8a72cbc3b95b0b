import { expect, test } from 'vitest';
import { openStore, Phone } from '../../src/index.js';
import { Recorder } from '../../src/service/calls/recorder.js';
import { Metrics } from '../../src/service/metrics.js';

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
