import { expect, test } from 'vitest';
import { sharedApp } from '../../support/app.js';
import { appWithKeys } from '../../support/apps.js';

const withKeyTaken = sharedApp(async (options) => {
  const { api } = await appWithKeys(options);
  await api.ok('POST', '/v1/keys', { role: 'switch', id: 'taken' });
  return api;
});

test.each([
  [{ role: 'phone' }, 422],
  [{ role: 'switch', phone: 'alice' }, 422],
  [{ role: 'phone', phone: 'nobody' }, 404],
  [{ role: 'admin', id: 'taken' }, 409],
])('the key %j is refused with %i', async (body, status) => {
  const api = await withKeyTaken();
  expect((await api.send('POST', '/v1/keys', body)).status).toBe(status);
});
