import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { appWithRules } from '../support/apps.js';
import { ALICE, bearer, TOKEN } from '../support/client.js';
import { newDatabase } from '../support/database.js';
import { soon } from '../support/events.js';
import { pausable } from '../support/pausable.js';
import { replicas } from '../support/replicas.js';

test('a revoked key stops working at once here, and within a second elsewhere', async () => {
  const { a, b, clock } = await replicas();
  const key = await a.ok('POST', '/v1/keys', { role: 'switch' });
  const status = async (api) => (await api.send('POST', `${ALICE}/advertise`, {}, bearer(key.token))).status;
  expect([await status(a), await status(b)]).toEqual([200, 200]);
  await a.ok('DELETE', `/v1/keys/${key.id}`);
  expect(await status(a)).toBe(401);
  clock.advance(1 / 60);
  expect(await status(b)).toBe(401);
});

test('a key that is revoked while it is read is not remembered', async () => {
  const options = { database: await newDatabase(), token: TOKEN };
  const [a, b] = [await testApp(options), await testApp({ ...options, wrapStore: pausable })];
  const { id, token } = await a.ok('POST', '/v1/keys', { role: 'admin' });
  const status = async () => (await b.send('GET', '/v1/phones', undefined, bearer(token))).status;
  const paused = b.store.pauseAt(/from access_keys where hash = /);
  const early = status();
  const resume = await paused;
  await b.ok('DELETE', `/v1/keys/${id}`);
  resume();
  await early;
  expect(await status()).toBe(401);
});

test('in an outage a key that is known lets a call through, and one that is not does not', async () => {
  const api = await appWithRules([], { token: TOKEN, wrapStore: pausable, log() {} });
  const { token } = await api.ok('POST', '/v1/keys', { role: 'switch' });
  api.store.goDown();
  api.clock.advance(60);
  const status = async (key) => (await api.send('POST', `${ALICE}/advertise`, {}, bearer(key))).status;
  expect([await status(token), await status('unknown')]).toEqual([200, 503]);
});

test('a key that is made and revoked elsewhere between two sweeps is forgotten', async () => {
  const options = { database: await newDatabase(), token: TOKEN };
  const [a, b] = [await testApp(options), await testApp({ ...options, wrapStore: pausable })];
  const paused = b.store.pauseAt(/from access_keys where hash in/);
  // Sweeps begin once there is a key to check.
  await b.ok('POST', '/v1/keys', { role: 'switch' });
  const resume = await paused;
  const { id, token } = await a.ok('POST', '/v1/keys', { role: 'admin' });
  await b.ok('GET', '/v1/phones', undefined, bearer(token));
  await a.ok('DELETE', `/v1/keys/${id}`);
  resume();
  // The clock stands still, so no request checks the key again.
  await soon(async () => (await b.send('GET', '/v1/phones', undefined, bearer(token))).status).toBe(401);
});
