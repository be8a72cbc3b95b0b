import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { appWithKeys } from '../support/apps.js';
import { ALICE, bearer, TOKEN } from '../support/client.js';

test('every route admits exactly the roles that are meant to use it', async () => {
  const { api, key } = await appWithKeys();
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
      switch: [await key('switch'), /\/(advertise|sip|disposition|outgoing)$/.test(path) || 403],
      pbx: [await key('pbx'), /\/(advertise|sip|disposition|outgoing|quiet|quiet\/toggle)$/.test(path) || 403],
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
  const { api, key } = await appWithKeys();
  const headers = await key('phone', 'alice');
  const copy = (from) => api.send('POST', `${ALICE}/copy-strategies`, { from }, headers);
  expect((await copy('bob')).status).toBe(403);
  expect((await copy('nobody')).text).toBe((await copy('bob')).text);
});

test("a deleted phone's key does not open its successor", async () => {
  const { api, key } = await appWithKeys();
  const headers = await key('phone', 'alice');
  await api.ok('DELETE', ALICE, undefined, headers);
  await api.ok('PUT', ALICE);
  expect((await api.send('GET', ALICE, undefined, headers)).status).toBe(401);
});

test.each([TOKEN, `with:${TOKEN}`])('a Basic value may hold only the token %s, or only a key', async (token) => {
  const { api, key } = await appWithKeys({ token });
  const keyToken = (await key('phone', 'alice')).authorization.replace('Bearer ', '');
  const statusWith = async (value) =>
    (await api.send('GET', ALICE, undefined, { authorization: `Basic ${btoa(value)}` })).status;
  const values = [token, `user:${token}`, keyToken, `${token}x`, `${token}:`, ''];
  expect(await Promise.all(values.map(statusWith))).toEqual([200, 200, 200, 401, 401, 401]);
});

test('a token works as a Basic password, and only browsers are not asked for one', async () => {
  const { api } = await appWithKeys();
  const challenge = async (headers) =>
    String((await api.anonymous.send('GET', ALICE, undefined, headers)).headers['www-authenticate']);
  expect((await api.send('GET', ALICE, undefined, { authorization: `basic ${btoa(`:${TOKEN}`)}` })).status).toBe(200);
  expect(await challenge({})).toMatch(/Bearer.*Basic/);
  expect(await challenge({ 'user-agent': 'Mozilla/5.0' })).toBe('Bearer realm="ringstack"');
});
