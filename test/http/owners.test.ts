import { expect, test } from 'vitest';
import { sharedApp } from '../support/app.js';
import { appWithPolicy } from '../support/apps.js';
import { ALICE, OFFICE } from '../support/client.js';

test('a policy is kept apart from a phone of the same id, and is put back as it was read', async () => {
  const api = await appWithPolicy();
  await api.ok('PUT', '/v1/phones/office');
  await api.ok('PUT', '/v1/policies/zoo');
  const office = await api.ok('GET', OFFICE);
  expect(Object.keys(office)).toEqual(['id', 'name', 'region', 'timeZone', 'revision', 'strategies']);
  expect(await api.ok('PUT', OFFICE, office)).toEqual(office);
  const first = await api.ok('GET', '/v1/policies?limit=1');
  expect([first.policies, (await api.ok('GET', `/v1/policies?cursor=${first.next}`)).policies]).toMatchObject([
    [office],
    [{ id: 'zoo' }],
  ]);
  expect((await api.ok('GET', '/v1/phones')).phones).toMatchObject([
    { id: 'alice', strategies: [], policies: ['office'], announcement: 'ringtone with screening' },
    { id: 'office', announcement: 'ringtone' },
  ]);
  expect((await api.send('GET', '/v1/phones/~office')).status).toBe(422);
});

const unchanged = sharedApp(appWithPolicy);

test.each([
  ['PATCH', ALICE, { policies: ['office', 'absent'] }, 422, /^\/policies\/1: There is no policy "absent"/],
  ['PATCH', ALICE, { policies: ['office', 'office'] }, 422, /duplicate/],
  ['PATCH', ALICE, { policies: [...'abcdefghijk'] }, 422, /10/],
  ['PATCH', OFFICE, { policies: [] }, 422, /Unknown field/],
  ['PUT', `${OFFICE}/strategies/silent`, { when: Array(11).fill({ repeat: {} }) }, 422, /at most 10 repeat/],
  ['DELETE', OFFICE, undefined, 409, /"alice"/],
  ['GET', '/v1/policies/absent/contacts', undefined, 404, /PUT \/v1\/policies\/absent/],
])('%s %s %j is refused', async (method, path, body, status, cause) => {
  const { status: got, body: problem } = await (await unchanged()).send(method, path, body);
  expect([got, problem.detail]).toEqual([status, expect.stringMatching(cause)]);
});
