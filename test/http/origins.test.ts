import { expect, test } from 'vitest';
import { buildApp } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, TOKEN } from '../support/client.js';

test('an origin that could never match is refused at start-up', async () => {
  for (const origin of ['*', 'app.example', 'https://app.example/path', 'null'])
    await expect(buildApp({ allowOrigins: [origin] })).rejects.toThrow(/Name each in full/);
});

test('only a page that is named may read a reply, also a refusal', async () => {
  const { anonymous } = await testApp({ token: TOKEN, allowOrigins: ['https://App.example/'] });
  const allowed = async (origin) =>
    (await anonymous.send('GET', ALICE, undefined, { origin })).headers['access-control-allow-origin'];
  const origins = ['https://app.example', 'http://app.example', 'https://other.example'];
  expect(await Promise.all(origins.map(allowed))).toEqual(['https://app.example', undefined, undefined]);
});
