import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { ALICE } from '../../support/client.js';
import { range } from '../../support/range.js';
import { replicas } from '../../support/replicas.js';

test('calls past their retention are deleted', async () => {
  const { a, options, clock } = await replicas(1);
  for (const _ of range(1_100)) await a.ring();
  clock.advance(24 * 60);
  await a.ring({ name: 'kept' });
  await a.close();
  clock.advance(24 * 60 + 1 - 60);
  const later = await testApp({ ...options, historyDays: 1 });
  expect((await later.ok('GET', `${ALICE}/calls`)).calls).toMatchObject([{ caller: { name: 'kept' } }]);
  await expect.poll(() => later.store.query('select count(*) as n from calls')).toEqual([{ n: 1 }]);
});
