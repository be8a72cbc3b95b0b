import { expect, test } from 'vitest';
import { ContactBook } from '../../src/core/callers/contact-book.js';
import { openStore, Phone } from '../../src/index.js';
import { History } from '../../src/service/history.js';
import { Metrics } from '../../src/service/metrics.js';

test('a backlog slows calls only while the database works, and past its bound calls are dropped and counted', async () => {
  const [store, metrics] = [await openStore(), new Metrics()];
  const history = new History({ store, metrics, log() {} });
  const phone = new Phone({}, { memory: history.memoryOf(1, new ContactBook()) });
  const record = (count) => {
    for (let at = 0; at < count; at++) phone.advertise();
  };

  record(10);
  expect(history.holdBack()).toBeUndefined();
  record(3_000);
  expect(history.holdBack()).toBeInstanceOf(Promise);

  await store.close();
  await history.flush();
  expect(history.holdBack()).toBeUndefined();
  record(47_000);
  expect(await metrics.registry.metrics()).toContain('ringstack_history_dropped_total 10\n');
  await history.close();
});
