import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { ALICE } from '../../support/client.js';

test('the errors that the document shows are the ones that the service gives', async () => {
  const api = await testApp();
  const { responses } = (await api.ok('GET', '/openapi.json')).paths['/v1/phones/{id}/quiet'].put;
  for (const name of ['a', 'b', 'c']) await api.ok('PUT', ALICE, { name });
  for (const { status, body } of [
    await api.send('PUT', '/v1/phones/bob/quiet', { enabled: true }),
    await api.send('PUT', `${ALICE}/quiet`, { enabled: true }, { 'if-match': '1' }),
    await api.send('PUT', `${ALICE}/quiet`, { enabled: true, colour: 'red' }),
  ])
    expect(responses[status].content['application/problem+json'].example).toEqual(body);
});
