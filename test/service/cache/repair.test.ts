import { expect, test } from 'vitest';
import { ALICE, OFFICE } from '../../support/client.js';
import { racingReplicas } from '../../support/replicas.js';

test.each([
  ['a call', (api) => api.ring(), 'silent'],
  ['a list', async (api) => (await api.ok('GET', '/v1/phones')).phones[0].announcement, 'silent'],
  ['a change', async (api) => (await api.ok('POST', `${ALICE}/quiet/toggle`)).announcement, 'silent'],
])('%s heals a phone that names a policy that is gone', async (_, request, announcement) => {
  const { a, b, run, logged } = await racingReplicas();
  await a.ok('PUT', OFFICE, { strategies: ['silent'] });
  await a.ok('PUT', '/v1/policies/gone', { strategies: ['reject'] });
  await a.ok('PATCH', ALICE, { policies: ['gone', 'office'] });
  await run('delete from inclusions');
  await run("delete from phones where id = '~gone'");
  expect([await request(b), await a.ring()]).toEqual([announcement, announcement]);
  expect(logged).toEqual([expect.stringMatching(/"alice" included the policy "gone"/)]);
  await a.ok('PUT', '/v1/policies/gone', { strategies: ['reject'] });
  expect([(await a.ok('GET', ALICE)).policies, (await a.send('DELETE', OFFICE)).status]).toEqual([['office'], 409]);
});

test('a policy that was made again for such a phone goes on applying, and can no longer be deleted', async () => {
  const { a, b, run } = await racingReplicas();
  await a.ok('PUT', OFFICE, { strategies: ['silent'] });
  await a.ok('PATCH', ALICE, { policies: ['office'] });
  await run('delete from inclusions');
  expect([await b.ring(), (await b.send('DELETE', OFFICE)).status]).toEqual(['silent', 409]);
});
