import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, bearer, CALLER, OFFICE, TOKEN } from '../support/client.js';
import { scratch } from '../support/scratch.js';

async function setUp(options?) {
  const api = await testApp({ token: TOKEN, ...options });
  await api.ok('PUT', OFFICE, { name: 'Office', strategies: ['screening'] });
  await api.ok('PUT', ALICE, { policies: ['office'] });
  return api;
}

test('a policy is kept apart from a phone of the same id, and is put back as it was read', async () => {
  const api = await setUp();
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

test.each([
  ['PATCH', ALICE, { policies: ['office', 'absent'] }, 422, /^\/policies\/1: There is no policy "absent"/],
  ['PATCH', ALICE, { policies: ['office', 'office'] }, 422, /duplicate/],
  ['PATCH', ALICE, { policies: [...'abcdefghijk'] }, 422, /10/],
  ['PATCH', OFFICE, { policies: [] }, 422, /Unknown field/],
  ['PUT', `${OFFICE}/strategies/silent`, { when: Array(11).fill({ repeat: {} }) }, 422, /at most 10 repeat/],
  ['DELETE', OFFICE, undefined, 409, /"alice"/],
  ['GET', '/v1/policies/absent/contacts', undefined, 404, /PUT \/v1\/policies\/absent/],
])('%s %s %j is refused', async (method, path, body, status, cause) => {
  const { status: got, body: problem } = await (await setUp()).send(method, path, body);
  expect([got, problem.detail]).toEqual([status, expect.stringMatching(cause)]);
});

test('a phone key cannot change its policies, and learns nothing of the others', async () => {
  const api = await setUp();
  await api.ok('PUT', '/v1/policies/secret');
  const key = bearer((await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' })).token);
  for (const ask of [
    (id) => api.send('PATCH', ALICE, { policies: ['office', id] }, key),
    (id) => api.send('GET', `/v1/policies/${id}`, undefined, key),
  ]) {
    const [real, absent] = [await ask('secret'), await ask('absent')];
    expect([real.status, real.text]).toEqual([403, absent.text]);
  }
  expect((await api.send('PATCH', ALICE, { policies: null }, key)).status).toBe(403);
  for (const body of [{}, await api.ok('GET', ALICE)])
    expect((await api.ok('PUT', ALICE, body, key)).policies).toEqual(['office']);
});

test('a policy that the cache has no room for is still read only once', async () => {
  const api = await setUp({ cacheMegabytes: 1 });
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

test('a call that meets a change of policies is not decided without their books', async () => {
  const database = join(scratch(), 'test.db');
  const api = await setUp({ database });
  const book = (count) =>
    ['Name,Phone', ...Array.from({ length: count }, (_, n) => `C${n},+1312${2_000_000 + count * 10 + n}`)].join('\n');
  await api.ok('PUT', '/v1/policies/big', { strategies: [{ strategy: 'reject', unless: [{ contact: true }] }] });
  await api.ok('POST', `${ALICE}/contacts/import`, book(5_000));
  await api.ok('POST', '/v1/policies/big/contacts/import', `${book(15_000)}\nZed,${CALLER}`);
  const cold = await testApp({ database, token: TOKEN });
  const [announcement] = await Promise.all([cold.ring(), cold.ok('PATCH', ALICE, { policies: ['big'] })]);
  expect(announcement).toMatch(/^ringtone/);
});

test('a key that has outlived its phone for a moment cannot make it anew without its policies', async () => {
  const database = join(scratch(), 'test.db');
  const [a, b] = [await setUp({ database }), await testApp({ database, token: TOKEN })];
  const key = bearer((await a.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' })).token);
  await b.ok('GET', ALICE, undefined, key);
  await a.ok('DELETE', ALICE);
  expect([401, 404]).toContain((await b.send('PUT', ALICE, {}, key)).status);
});
