import { expect, test } from 'vitest';
import { strategies } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, US } from '../support/client.js';

test('every example in a picker succeeds, and a custom strategy is among them', async () => {
  const options = { type: 'object', required: ['level'], properties: { level: { type: 'integer', minimum: 3 } } };
  const api = await testApp({
    strategies: {
      ...strategies,
      flash: { name: 'flash', description: 'A light.', options, advertise: (c) => c.proceed() },
    },
  });
  await api.ok('PUT', ALICE, US);
  await api.ok('PUT', '/v1/policies/alice', US);
  const offered = [];
  for (const [path, { put }] of Object.entries((await api.ok('GET', '/openapi.json')).paths)) {
    for (const { value } of Object.values(put?.requestBody.content['application/json'].examples ?? {})) {
      await api.ok('PUT', path.replace('{id}', 'alice').replace('{name}', 'my-rule'), value);
      offered.push(value.strategy);
    }
  }
  expect(offered).toEqual(expect.arrayContaining([...Object.keys(strategies), 'flash']));
});
