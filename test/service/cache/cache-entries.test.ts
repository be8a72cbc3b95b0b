import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { appWithPolicy } from '../../support/apps.js';
import { ALICE, CALLER } from '../../support/client.js';

test('the cache keeps to the size that it is given, and counts what it pushes out', async () => {
  const api = await testApp({ cacheMegabytes: 1 });
  const numbers = Array.from({ length: 1_000 }, (_, n) => `+1312${2_000_000 + n}`);
  for (let n = 0; n < 12; n++)
    await api.ok('PUT', `/v1/phones/p${n}`, { strategies: [{ strategy: 'reject', when: [{ numbers }] }] });
  const { text } = await api.send('GET', '/metrics');
  expect(text).toMatch(/cache_evictions_total\{cache="phones"\} [1-9]/);
  expect(Number(/^ringstack_cache_bytes (\d+)/m.exec(text)[1])).toBeLessThanOrEqual(2 ** 20);
  expect(await api.ring({ from: numbers[0] }, '/v1/phones/p0')).toBe('rejected');
});

test('a policy that the cache has no room for is still read only once', async () => {
  const api = await appWithPolicy({ cacheMegabytes: 1 });
  const list = Array.from({ length: 3_000 }, (_, n) => `+1312${2_000_000 + n}`);
  for (const id of ['a', 'b', 'c']) {
    await api.ok('PUT', `/v1/policies/${id}`);
    await api.ok('POST', `/v1/policies/${id}/contacts/import?group=${id}`, [CALLER, ...list].join('\n'));
  }
  await api.ok('PATCH', ALICE, { policies: ['a', 'b', 'c'] });
  const groups = async () => (await api.ok('POST', `${ALICE}/preview`, { from: CALLER })).caller.groups;
  expect(await groups()).toEqual(['c', 'b', 'a']);
  await groups();
  // Behind the service's back: only a reload would notice.
  await api.store.transaction((tx) => tx.query('delete from contacts'));
  expect(await groups()).toEqual(['c', 'b', 'a']);
});
