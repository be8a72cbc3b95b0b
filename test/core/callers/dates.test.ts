import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { ALICE } from '../../support/client.js';

test('a date is not taken for a caller', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { region: 'DK' });
  const ask = (path, from) => api.send('GET', `${ALICE}/${path}?from=${from}`);
  for (const from of ['2026-12-12', '2026-12-12T00:00:00Z', '12.12.2026', '12/31/2026'])
    expect((await ask('calls', from)).body.detail).toMatch(/"from" is the caller's number/);
  expect((await ask('forecast', '2026-12-12')).body.detail).toMatch(/use "start"/);
  expect((await ask('calls', '20261212')).status).toBe(200);
});
