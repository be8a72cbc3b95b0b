import { expect, test } from 'vitest';
import { buildApp } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, bearer, TOKEN } from '../support/client.js';

async function setUp() {
  const api = await testApp({ token: TOKEN });
  for (const id of ['alice', 'bob']) await api.ok('PUT', `/v1/phones/${id}`);
  const key = async (role, phone?) => bearer((await api.ok('POST', '/v1/keys', { role, phone })).token);
  return { api, key };
}

test('every route admits exactly the roles that the design gives it', async () => {
  const { api, key } = await setUp();
  const { paths } = await api.anonymous.ok('GET', '/openapi.json');
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => [method.toUpperCase(), path]),
  );
  expect(routes.length).toBeGreaterThan(25);

  for (const [method, path] of routes) {
    await api.ok('PUT', '/v1/policies/alice');
    await api.ok('PUT', ALICE, { policies: ['alice'] });
    const readsPolicy = method === 'GET' && /^\/v1\/policies\/\{id\}($|\/strategies|\/warnings)/.test(path);
    const isPublic = ['/healthz', '/readyz'].includes(path);
    const roles = {
      none: [{}, 401],
      wrong: [bearer('wrong'), 401],
      other: [await key('phone', 'bob'), path === '/v1/strategies' || 403],
      switch: [await key('switch'), /\/(advertise|sip)$/.test(path) || 403],
      phone: [await key('phone', 'alice'), /^\/v1\/(phones\/\{id\}|strategies)/.test(path) || readsPolicy || 403],
      admin: [await key('admin'), true],
    };
    for (const [role, [headers, expected]] of Object.entries(roles)) {
      const { status } = await api.anonymous.send(
        method,
        path
          .replace('{id}', 'alice')
          .replace('/events', '/events?seconds=1')
          .replace(/\{\w+\}/, 'x'),
        undefined,
        headers,
      );
      expect([401, 403].includes(status) ? status : true, `${role}: ${method} ${path}`).toBe(isPublic || expected);
    }
  }
});

test('a route that declares nothing is closed, however its path is spelt', async () => {
  const api = await testApp({ token: TOKEN });
  api.app.get('/new', async () => 'secret');
  for (const path of ['/new', '/v1/nothing', '/%761/phones', '/metrics/'])
    expect((await api.anonymous.send('GET', path)).status).toBe(401);
  expect((await api.anonymous.send('HEAD', '/v1/keys')).status).toBe(401);
  for (const path of ['/', '/docs', '/console/main.js'])
    expect((await api.anonymous.send('GET', path)).status).toBe(200);
});

test('a phone key learns nothing of other phones through copy-strategies', async () => {
  const { api, key } = await setUp();
  const headers = await key('phone', 'alice');
  const copy = (from) => api.send('POST', `${ALICE}/copy-strategies`, { from }, headers);
  expect((await copy('bob')).status).toBe(403);
  expect((await copy('nobody')).text).toBe((await copy('bob')).text);
});

test("a deleted phone's key does not open its successor", async () => {
  const { api, key } = await setUp();
  const headers = await key('phone', 'alice');
  await api.ok('DELETE', ALICE, undefined, headers);
  await api.ok('PUT', ALICE);
  expect((await api.send('GET', ALICE, undefined, headers)).status).toBe(401);
});

test('a token works as a Basic password, and only browsers are not asked for one', async () => {
  const { api } = await setUp();
  const challenge = async (headers) =>
    String((await api.anonymous.send('GET', ALICE, undefined, headers)).headers['www-authenticate']);
  expect((await api.send('GET', ALICE, undefined, { authorization: `basic ${btoa(`:${TOKEN}`)}` })).status).toBe(200);
  expect(await challenge({})).toMatch(/Bearer.*Basic/);
  expect(await challenge({ 'user-agent': 'Mozilla/5.0' })).toBe('Bearer realm="ringstack"');
});

test.each([
  [{ role: 'phone' }, 422],
  [{ role: 'switch', phone: 'alice' }, 422],
  [{ role: 'phone', phone: 'nobody' }, 404],
  [{ role: 'admin', id: 'taken' }, 409],
])('the key %j is refused with %i', async (body, status) => {
  const { api } = await setUp();
  await api.ok('POST', '/v1/keys', { role: 'switch', id: 'taken' });
  expect((await api.send('POST', '/v1/keys', body)).status).toBe(status);
});

test('a phone key is rate limited by itself, and a switch never is', async () => {
  const { api, key } = await setUp();
  const [phone, other, proxy] = [await key('phone', 'alice'), await key('phone', 'alice'), await key('switch')];
  const call = (headers) => api.send('POST', `${ALICE}/advertise`, undefined, headers);
  for (let count = 0; count < 1_000; count++)
    expect([(await call(phone)).status, (await call(proxy)).status]).toEqual([200, 200]);
  const refused = await call(phone);
  expect([refused.status, Number(refused.headers['retry-after']) > 0]).toEqual([429, true]);
  expect([(await call(other)).status, (await call(proxy)).status]).toEqual([200, 200]);
  // A clock that steps back must not stretch the minute.
  api.clock.advance(-30);
  expect((await call(phone)).status).toBe(200);
});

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
  expect((await (await testApp()).send('GET', '/v1/phones', undefined, headers)).status).toBe(status);
});

test('buildApp needs no arguments, and refuses a short token', async () => {
  const app = await buildApp();
  expect((await app.inject({ method: 'PUT', url: ALICE })).statusCode).toBe(201);
  await app.close();
  await expect(buildApp({ token: 'short' })).rejects.toThrow(/24/);
});
