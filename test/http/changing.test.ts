import { expect, test } from 'vitest';
import { sharedApp, testApp } from '../support/app.js';
import { daily } from '../support/calendars.js';
import { ALICE, bearer, CALLER, OFFICE, TOKEN, US } from '../support/client.js';

const MUM = '+12025550177';
const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };
const pager = { strategy: 'ringtone', when: [{ numbers: [CALLER] }] };
const stored = (api) => api.store.query('select * from phones order by uid');

test('every change can be tried: its reply is the real one, and nothing is stored', async () => {
  const api = await testApp();
  await api.ok('PUT', '/v1/phones/bob', { strategies: ['screening'] });
  const changes = [
    ['PUT', ALICE, { ...US, strategies: [night] }],
    ['PUT', OFFICE, { ...US, strategies: ['voicemail', 'silent'] }],
    ['PUT', `${ALICE}/strategies/pager`, pager],
    ['PATCH', `${ALICE}/strategies/pager`, { priority: 35 }],
    ['PATCH', `${OFFICE}/strategies/silent`, { priority: 75 }],
    ['PATCH', ALICE, { policies: ['office'] }],
    ['DELETE', OFFICE],
    ['PATCH', ALICE, { policies: ['absent'] }],
    ['PUT', `${ALICE}/strategies/nonsense`],
    ['POST', `${ALICE}/quiet/toggle`],
    ['PUT', `${ALICE}/quiet`, { enabled: false, minutes: 5 }],
    ['PUT', `${ALICE}/quiet`, { enabled: true }, { 'if-match': '"1"' }],
    ['POST', `${ALICE}/copy-strategies`, { from: 'bob' }],
    ['DELETE', `${ALICE}/strategies/night`],
    ['PUT', `${ALICE}/strategies`, { strategies: [] }],
    ['DELETE', ALICE],
    ['DELETE', OFFICE],
  ];
  for (const [method, path, ...rest] of changes) {
    const before = await stored(api);
    const owner = path.startsWith(OFFICE) ? OFFICE : ALICE;
    const storedTag = (await api.send('GET', owner)).headers.etag;
    const tried = await api.send(method, `${path}?dryRun=true`, ...rest);
    expect(await stored(api)).toEqual(before);
    const real = await api.send(method, path, ...rest);
    expect([tried.status, tried.headers.etag]).toEqual([real.status, real.headers.etag && storedTag]);
    if (real.status >= 204) {
      expect(tried.body).toEqual(real.body);
      continue;
    }
    const { warnings } = await api.ok('GET', `${owner}/warnings`);
    const impact = owner === ALICE ? { calls: 0, changed: 0, changes: [], ahead: expect.any(Object) } : undefined;
    expect(tried.body).toEqual({ ...real.body, warnings, impact });
    expect(real.body.warnings).toEqual(warnings.length > 0 && !path.includes('quiet') ? warnings : undefined);
  }
});

test('a dry run needs the rights of the change, and contacts offer none', async () => {
  const api = await testApp({ token: TOKEN });
  await api.ok('PUT', OFFICE);
  await api.ok('PUT', ALICE);
  const key = bearer((await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' })).token);
  const statusOf = async (method, path, body?) => (await api.send(method, `${path}?dryRun=true`, body, key)).status;
  expect([
    await statusOf('PATCH', ALICE, { policies: ['office'] }),
    await statusOf('PATCH', OFFICE, { name: 'Mine' }),
    await statusOf('PUT', `${ALICE}/contacts/mum`, { numbers: [MUM] }),
    await statusOf('DELETE', ALICE),
    await statusOf('PATCH', ALICE, { name: 'Mine' }),
  ]).toEqual([403, 403, 422, 204, 200]);
});

test('replies with warnings or an impact can be put back, and a warning goes with its cause', async () => {
  const api = await testApp();
  const reply = await api.ok('PUT', ALICE, { ...US, strategies: [{ ...night, unless: [{ groups: ['family'] }] }] });
  expect(await api.ok('PUT', ALICE, reply)).toEqual({
    ...reply,
    warnings: [expect.objectContaining({ kind: 'unknown-group' })],
  });
  await api.ok('PUT', ALICE, await api.ok('PATCH', `${ALICE}?dryRun=true`, { name: 'Tried' }));
  await api.ok('PUT', `${ALICE}/quiet`, await api.ok('POST', `${ALICE}/quiet/toggle?dryRun=true`));
  expect(await api.ok('GET', ALICE)).toMatchObject({ name: 'Tried', quiet: { enabled: true } });
  expect((await api.send('PATCH', ALICE, { warnings: [] })).status).toBe(422);

  const count = async () => (await api.ok('GET', `${ALICE}/warnings`)).warnings.length;
  await api.ok('PUT', `${ALICE}/contacts/mum`, { numbers: [MUM], groups: ['Family'] });
  expect(await count()).toBe(0);
  await api.ok('DELETE', `${ALICE}/contacts/mum`);
  expect(await count()).toBe(1);
});

const unchanged = sharedApp();

test.each(['dryRun', 'dryRun=', 'dryRun=yes', 'dryrun=true'])('?%s is refused, and changes nothing', async (query) => {
  const api = await unchanged();
  await api.ok('PUT', ALICE);
  const before = await stored(api);
  await expect(api.ok('POST', `${ALICE}/quiet/toggle?${query}`)).rejects.toThrow(/422/);
  await expect(api.ok('DELETE', `${ALICE}?${query}`)).rejects.toThrow(/422/);
  expect(await stored(api)).toEqual(before);
});

test('a stale If-Match stops every change to a phone', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE);
  expect((await api.send('POST', `${ALICE}/quiet/toggle`)).headers.etag).toBe('"2"');
  for (const [method, path, body] of [
    ['PUT', ''],
    ['PATCH', ''],
    ['DELETE', ''],
    ['PUT', '/strategies', { strategies: [] }],
    ['PUT', '/strategies/silent'],
    ['DELETE', '/strategies/quiet'],
    ['PUT', '/quiet', { enabled: false }],
    ['POST', '/quiet/toggle'],
    ['POST', '/copy-strategies', { from: 'alice' }],
  ]) {
    expect((await api.send(method, ALICE + path, body, { 'if-match': '"1"' })).status, `${method} ${path}`).toBe(412);
  }
  for (const tag of ['"2"', 'W/"2"', '"7", "2"', '*']) await api.ok('PATCH', ALICE, {}, { 'if-match': tag });
  expect((await api.send('PUT', '/v1/phones/new', {}, { 'if-match': '*' })).status).toBe(412);
});

test('If-None-Match creates only, and an ETag that a proxy has marked still matches', async () => {
  const api = await testApp();
  const create = async (name) => (await api.send('PUT', ALICE, { name }, { 'if-none-match': '*' })).status;
  expect([await create('First'), await create('Second'), (await api.ok('GET', ALICE)).name]).toEqual([
    201,
    412,
    'First',
  ]);
  for (const [tag, status] of [
    ['"1-gzip"', 200],
    ['W/"1-br"', 200],
    ['"2-gzip"', 412],
    ['"11"', 412],
  ])
    expect((await api.send('PATCH', ALICE, {}, { 'if-match': tag })).status, tag).toBe(status);
});

test.each([ALICE, OFFICE])('with If-None-Match, nothing of %s is deleted', async (owner) => {
  const api = await testApp();
  await api.ok('PUT', owner, { ...US, strategies: ['silent'] });
  await api.ok('PUT', `${owner}/contacts/bob`, { numbers: [CALLER] });
  await api.ok('PUT', `${owner}/calendars/work`, daily(17));
  for (const path of ['/contacts/bob', '/calendars/work', '/strategies/silent', ''].map((tail) => owner + tail)) {
    const { etag } = (await api.send('GET', path)).headers;
    const deleteUnless = async (tag) => (await api.send('DELETE', path, undefined, { 'if-none-match': tag })).status;
    expect([await deleteUnless('*'), await deleteUnless(etag)], path).toEqual([412, 412]);
    await api.ok('GET', path);
    expect(await deleteUnless('"another"')).toBeLessThan(300);
  }
});
