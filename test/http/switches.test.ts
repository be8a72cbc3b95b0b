import { expect, test } from 'vitest';
import { buildApp, strategies } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, bearer, CALLER, TOKEN, US } from '../support/client.js';

const blocked = { name: 'blocked', strategy: 'reject', when: [{ numbers: [CALLER] }] };
const lunch = { name: 'lunch', strategy: 'silent', during: [{ from: '11:00', to: '13:00' }] };

async function setUp(rules = [], options?) {
  const api = await testApp(options);
  await api.ok('PUT', ALICE, { ...US, strategies: rules });
  return api;
}

test.each(['PUT', 'PATCH'])('%s with nothing but enabled switches a rule and keeps the rest', async (method) => {
  const api = await setUp([blocked]);
  const path = `${ALICE}/strategies/blocked`;
  const before = await api.ok('GET', path);
  await api.ok(method, path, { enabled: false });
  expect(await api.ring()).toBe('ringtone');
  await api.ok(method, path, { enabled: true });
  expect([await api.ok('GET', path), await api.ring(), await api.ring({})]).toEqual([before, 'rejected', 'ringtone']);
});

test('any other PUT replaces a rule, and only PUT creates one', async () => {
  const api = await setUp([blocked]);
  await api.ok('PUT', `${ALICE}/strategies/blocked`, { strategy: 'silent', enabled: true });
  expect(await api.ring({})).toBe('silent');
  for (const method of ['GET', 'PATCH'])
    expect((await api.send(method, `${ALICE}/strategies/reject`)).status).toBe(404);
  expect((await api.ok('PUT', `${ALICE}/strategies/reject`, { enabled: true })).announcement).toBe('rejected');
});

test('PATCH merges into a rule, null clears, and what followed from an old value goes with it', async () => {
  const prepare = (options) => ({ ...options, prepared: (options.prepared ?? 0) + 1 });
  const light = { name: 'light', description: '', options: { type: 'object' }, prepare, advertise: (c) => c.proceed() };
  const api = await setUp(
    [
      { ...blocked, minutes: 5 },
      { name: 'light', options: { a: 1, b: 2 } },
    ],
    { strategies: { ...strategies, light } },
  );
  const patch = async (name, body) =>
    (await api.ok('PATCH', `${ALICE}/strategies/${name}`, body)).strategies.find((rule) => rule.name === name);

  expect(await patch('blocked', { minutes: 10 })).toMatchObject({
    when: blocked.when,
    until: '2030-01-07T17:10:00.000Z',
  });
  const cleared = await patch('blocked', { when: null, until: null, strategy: 'silent' });
  expect([cleared.when, cleared.until, cleared.priority]).toEqual([undefined, null, 30]);
  await patch('blocked', { priority: 7 });
  expect((await patch('blocked', { strategy: 'reject' })).priority).toBe(7);
  expect((await patch('light', { enabled: false })).options).toEqual({ a: 1, b: 2, prepared: 1 });
  expect((await patch('light', { options: { a: null, c: 3 } })).options).toEqual({ b: 2, c: 3, prepared: 2 });
});

test('quiet on a phone is applied after its stack, and a reply is ignored unless it was flipped', async () => {
  const api = await setUp();
  expect((await api.ok('PUT', '/v1/phones/new', { quiet: true })).revision).toBe(1);
  const read = await api.ok('PATCH', ALICE, {
    strategies: ['screening'],
    quiet: { enabled: true, strategy: 'silent', minutes: 5 },
  });
  expect(read.announcement).toBe('silent with screening');
  expect(await api.ok('PUT', ALICE, read)).toEqual(read);
  const off = await api.ok('PUT', ALICE, { ...read, quiet: { ...read.quiet, enabled: false } });
  expect(off.quiet).toMatchObject({ enabled: false, strategy: 'silent' });
  expect(await api.ok('PATCH', ALICE, { quiet: read.quiet })).toEqual(off);
  expect((await api.ok('PATCH', ALICE, { strategies: [lunch], quiet: false })).announcement).toBe('ringtone');
});

test.each([
  [[]],
  [[lunch]],
  [[{ name: 'quiet', strategy: 'silent', unless: [{ repeat: { withinMinutes: 5, minGapSeconds: 1 } }] }]],
])('a quiet reply can be put back, to no effect: %j', async (rules) => {
  const api = await setUp(rules);
  const reply = await api.send('PUT', `${ALICE}/quiet`, await api.ok('GET', `${ALICE}/quiet`));
  expect(reply.headers.etag).toBe('"1"');
  expect((await api.ok('PUT', `${ALICE}/quiet`, { ...reply.body, unless: [{ contact: true }] })).unless).toEqual([
    { contact: true },
  ]);
});

test('a region that is set by itself is kept, though the number implied it', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { number: CALLER });
  await api.ok('PATCH', ALICE, { region: 'US' });
  expect((await api.ok('PATCH', ALICE, { number: null })).region).toBe('US');
});

test('a reply, or part of one, can be put under another id', async () => {
  const api = await setUp(['screening']);
  expect((await api.ok('PUT', '/v1/phones/bob', await api.ok('GET', ALICE))).id).toBe('bob');
  expect((await api.ok('PATCH', ALICE, { revision: 7, name: 'Desk' })).name).toBe('Desk');
  const contact = { id: 'a', numbers: [CALLER] };
  expect((await api.ok('PUT', `${ALICE}/contacts/b`, contact)).id).toBe('b');
});

test('the switch has room in a stack that is full of rules or of bytes', async () => {
  const many = Array.from({ length: 100 }, (_, n) => ({ ...lunch, name: `r${n}` }));
  const api = await setUp(many);
  for (const enabled of [false, true]) await api.ok('PUT', `${ALICE}/quiet`, `enabled=${enabled}`);
  await api.ok('PUT', ALICE, await api.ok('GET', ALICE));

  const full = await setUp([lunch], {
    strategies: { ...strategies, pad: { name: 'pad', description: '', options: {}, advertise() {} } },
  });
  const pad = (length) => full.send('PUT', `${ALICE}/strategies/pad`, { options: { text: 'x'.repeat(length) } });
  const excess = /That makes (\d+)/.exec((await pad(1_000_000)).body.detail)[1] - 1_000_000;
  expect((await pad(1_000_000 - excess)).status).toBe(200);
  for (const form of ['enabled=false', 'enabled=True&minutes=0.5']) await full.ok('PUT', `${ALICE}/quiet`, form);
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

test.each([
  ['POST', '/v1/phones', {}, 405, /Create a phone.*PUT \/v1\/phones\/\{id\} with a body/],
  ['POST', `${ALICE}/contacts`, {}, 405, /PUT \/v1\/phones\/\{id\}\/contacts\/\{contactId\}/],
  ['POST', `${ALICE}/strategies`, {}, 405, /PUT \/v1\/phones\/\{id\}\/strategies\/\{name\}/],
  ['POST', `${ALICE}/quiet`, {}, 405, /POST \S+quiet\/toggle.*PUT \S+quiet with a body such as \{"enabled":true\}/],
  ['GET', `${ALICE}/advertise?from=1`, undefined, 405, /POST \S+advertise with a body such as \{"from":/],
  ['POST', `${ALICE}/advertise?from=1`, undefined, 422, /in the body, such as \{"from":/],
  ['GET', `${ALICE}/quite`, undefined, 404, /Try .*\{id\}\/quiet/],
  ['GET', '/phones', undefined, 404, /Try \/v1\/phones/],
  ['PUT', `${ALICE}/strategies`, ['silent'], 422, /like this: \{"strategies":\["screening"\]\}/],
  ['PUT', `${ALICE}/strategies/silent`, { unless: ['family'] }, 422, /\{"groups":\["family"\]\}/],
  ['PUT', `${ALICE}/strategies/silent`, { unless: { contact: true } }, 422, /"unless":\[\{/],
  [
    'PATCH',
    ALICE,
    { strategies: [{ name: 'silent', when: [{ repeat: true }] }] },
    422,
    /"repeat":\{"withinMinutes":15\}/,
  ],
  ['PUT', `${ALICE}/strategies/forward`, { to: CALLER }, 422, /\{"options":\{"to":/],
  ['PUT', `${ALICE}/strategies/silent`, { groups: ['family'] }, 422, /inside "when" and "unless"/],
  ['PATCH', ALICE, { minutes: 5 }, 422, /inside "quiet"/],
  ['POST', `${ALICE}/quiet/toggle`, { minutes: 5 }, 422, /PUT …\/quiet/],
  ['PUT', `${ALICE}/contacts/bob`, { numbers: CALLER }, 422, /"numbers":\["/],
  ['PATCH', ALICE, 'name=Desk', 400, /like this: \{"name":/],
  ['PATCH', ALICE, { quiet: 'banana' }, 422, /boolean or object.*"quiet":\{"enabled":true\}/],
  ['PATCH', ALICE, { quiet: { enabled: true, until: 'soon' } }, 422, /^\/quiet\/until/],
  ['PATCH', ALICE, { id: 'bob' }, 422, /To rename/],
  ['PATCH', ALICE, { revision: 7 }, 422, /If-Match/],
  ['PATCH', ALICE, { announcement: 'silent' }, 422, /cannot be set/],
  ['PUT', `${ALICE}/quiet`, { enabled: false, until: '2031-01-01T00:00:00Z' }, 422, /goes with "enabled": true/],
  ['PATCH', `${ALICE}/strategies/blocked`, { name: 'other' }, 422, /keeps its name/],
  ['PATCH', `${ALICE}/strategies/blocked`, { wen: null }, 422, /Unknown field/],
])('%s %s %j is told the right request', async (method, path, body, status, advice) => {
  const api = await setUp([blocked]);
  const reply = await api.send(method, path, body);
  expect([reply.status, reply.body.detail]).toEqual([status, expect.stringMatching(advice)]);
  expect((await api.ok('GET', ALICE)).revision).toBe(1);
});

test('a phone key is told of a wrong verb or path, in the same words for any phone', async () => {
  const api = await setUp([], { token: TOKEN });
  await api.ok('PUT', '/v1/phones/bob');
  const headers = bearer((await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' })).token);
  for (const [method, tail, status] of [
    ['DELETE', '/quiet', 405],
    ['GET', '/quite', 404],
  ]) {
    const [own, ...others] = await Promise.all(
      ['alice', 'bob', 'nobody'].map((id) => api.send(method, `/v1/phones/${id}${tail}`, undefined, headers)),
    );
    expect([own.status, ...others.map(({ text }) => text)]).toEqual([status, own.text, own.text]);
  }
  expect((await api.send('DELETE', `${ALICE}/quiet`)).headers.allow).toBe('GET, HEAD, PUT');
});

test('an origin that could never match is refused at start-up', async () => {
  for (const origin of ['*', 'app.example', 'https://app.example/path', 'null'])
    await expect(buildApp({ allowOrigins: [origin] })).rejects.toThrow(/Name each in full/);
});

test('calls are found by caller and action, however far back, and can be cleared', async () => {
  const api = await setUp([blocked, { strategy: 'silent', unless: [{ repeat: {} }] }]);
  await api.ok('PUT', '/v1/phones/bob');
  await api.ring({}, '/v1/phones/bob');
  for (const name of ['a', 'b', 'c']) await api.ring({ from: CALLER, name });
  await api.ring({});
  for (let count = 0; count < 300; count++) await api.ring({ from: '2001' });
  const list = (query) => api.ok('GET', `${ALICE}/calls?${query}`);
  const first = await list('from=(202) 555-0143&limit=2');
  const second = await list(`action=reject&cursor=${first.next}`);
  expect([...first.calls, ...second.calls].map(({ caller }) => caller.name)).toEqual(['c', 'b', 'a']);
  expect([(await list('from=anonymous')).calls.length, (await list('from=2001&action=reject')).calls]).toEqual([1, []]);

  await api.ok('DELETE', `${ALICE}/calls`);
  expect([(await list('')).calls, await api.ring({ from: '2001' })]).toEqual([[], 'silent']);
  expect((await api.ok('GET', '/v1/phones/bob/calls')).calls).toHaveLength(1);
});

test.each([
  ['MULLER zoe', ['zoe']],
  ['(202) 555-0143', ['zoe']],
  ['555-01', ['ann', 'zoe']],
  ['020 7946', ['london']],
  ['%', []],
])('a search for %j finds %j', async (query, ids) => {
  const api = await setUp();
  await api.ok('PUT', `${ALICE}/contacts/zoe`, { name: 'Zoë Müller', numbers: [CALLER] });
  await api.ok('PUT', `${ALICE}/contacts/ann`, { name: 'Ann', numbers: ['2025550144'] });
  await api.ok('PUT', `${ALICE}/contacts/london`, { numbers: ['+442079460000'] });
  expect(
    (await api.ok('GET', `${ALICE}/contacts?q=${encodeURIComponent(query)}`)).contacts.map(({ id }) => id),
  ).toEqual(ids);
});

test('a pause whose end has passed switches the rule off, and keeps its callers', async () => {
  const api = await testApp();
  const when = [{ prefixes: ['+1900'] }];
  await api.ok('PUT', ALICE, { strategies: [{ strategy: 'reject', when }] });
  const phone = await api.ok('PUT', `${ALICE}/strategies/reject`, { enabled: false, until: '2020-01-01T00:00:00Z' });
  expect(phone.strategies).toMatchObject([{ enabled: false, when }]);
});
