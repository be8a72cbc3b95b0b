import { expect, test } from 'vitest';
import { sharedApp, testApp } from '../support/app.js';

const open = sharedApp();

test.each([
  [{ host: 'localhost:3000' }, 200],
  [{ host: '[::1]:3000', origin: 'http://[::1]:3000' }, 200],
  [{ host: 'rebound.example:3000' }, 403],
  [{ host: '127.0.0.1.rebound.example' }, 403],
  [{ host: 'localhost:3000', origin: 'http://localhost:8080' }, 403],
  [{ origin: 'null' }, 403],
  [{ forwarded: 'for=192.0.2.1' }, 403],
  [{ 'x-forwarded-proto': 'https' }, 403],
  [{ 'x-real-ip': '' }, 403],
])('an open service answers %j with %i', async (headers, status) => {
  expect((await (await open()).send('GET', '/v1/phones', undefined, headers)).status).toBe(status);
});

test('an open service refuses another machine, though it says localhost', async () => {
  const { app } = await testApp();
  const statusFrom = async (remoteAddress) => (await app.inject({ url: '/v1/phones', remoteAddress })).statusCode;
  expect([await statusFrom('192.0.2.1'), await statusFrom('::ffff:127.0.0.1')]).toEqual([403, 200]);
});
