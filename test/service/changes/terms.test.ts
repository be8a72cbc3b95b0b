import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { appWithPolicy } from '../../support/apps.js';
import { ALICE, bearer, TOKEN } from '../../support/client.js';
import { newDatabase } from '../../support/database.js';

test('a phone key cannot change its policies, and learns nothing of the others', async () => {
  const api = await appWithPolicy();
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

test('a key that has outlived its phone for a moment cannot make it anew without its policies', async () => {
  const database = await newDatabase();
  const [a, b] = [await appWithPolicy({ database }), await testApp({ database, token: TOKEN })];
  const key = bearer((await a.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' })).token);
  await b.ok('GET', ALICE, undefined, key);
  await a.ok('DELETE', ALICE);
  expect([401, 404]).toContain((await b.send('PUT', ALICE, {}, key)).status);
});
