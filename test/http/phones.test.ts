import { expect, test } from 'vitest';
import { strategies } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, CALLER, US } from '../support/client.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const night = { name: 'night', strategy: 'silent', during: [{ from: '10:00', to: '14:00' }] };

test('PUT replaces the settings and keeps the stack; PATCH merges', async () => {
  const api = await testApp();
  expect((await api.send('PUT', ALICE, { name: 'Desk', device: 'snom', strategies: ['screening'] })).status).toBe(201);
  expect(await api.send('PUT', ALICE, { number: CALLER })).toMatchObject({
    status: 200,
    body: { name: null, device: 'generic', region: 'US', announcement: 'ringtone with screening' },
  });
  const patch = { name: 'Desk', number: null, strategies: null };
  expect(await api.ok('PATCH', ALICE, patch, { 'content-type': 'application/merge-patch+json' })).toMatchObject({
    ...patch,
    strategies: [],
  });
});

test('a phone and its stack can be put back as they were read, to no effect', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, {
    number: CALLER,
    timeZone: US.timeZone,
    strategies: [night, { strategy: 'reject', minutes: 1, when: [{ prefixes: ['900'] }] }],
  });
  await api.ok('PUT', `${ALICE}/quiet`, { enabled: false, unless: [{ repeat: {} }] });
  api.clock.advance(5);
  const phone = { ...(await api.ok('GET', ALICE)), ...(await api.ok('GET', `${ALICE}/warnings`)) };
  expect(await api.ok('PUT', ALICE, phone)).toEqual(phone);
  expect(await api.ok('PUT', `${ALICE}/strategies`, await api.ok('GET', `${ALICE}/strategies`))).toEqual(phone);
  expect(await api.ok('DELETE', `${ALICE}/strategies/absent`)).toEqual(phone);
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

test('copy-strategies copies all or the named, replaces namesakes, and is all or nothing', async () => {
  const api = await testApp();
  const copy = (body) => api.send('POST', `${ALICE}/copy-strategies`, { from: 'bob', ...body });
  await api.ok('PUT', '/v1/phones/bob', { ...US, strategies: [night, 'screening'] });
  await api.ok('PUT', '/v1/phones/bob/quiet', { enabled: false });
  const before = await api.ok('PUT', ALICE, { strategies: ['ringtone', { strategy: 'screening', enabled: false }] });

  expect((await copy()).body.detail).toMatch(/timeZone/);
  expect((await copy({ names: ['screening', 'day'] })).body.errors[0].pointer).toBe('/names/1');
  expect((await copy({ from: 'nobody' })).status).toBe(404);
  expect(await api.ok('GET', ALICE)).toEqual(before);
  expect((await copy({ names: ['screening'] })).body).toMatchObject({
    announcement: 'ringtone with screening',
    strategies: { length: 2 },
  });
  await api.ok('PATCH', ALICE, US);
  expect((await copy()).body.announcement).toBe('silent with screening');
});

test('history keeps the trace as it stood, and preview leaves none', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { ...US, strategies: [night] });
  const decision = await api.ok('POST', `${ALICE}/advertise`, { from: CALLER, callId: 'a' });
  await api.ok('DELETE', `${ALICE}/strategies/night`);
  await api.ok('POST', `${ALICE}/preview`, { from: CALLER });
  expect(await api.ring({ from: CALLER, callId: 'a' })).toBe('ringtone');
  expect(await api.ok('GET', `${ALICE}/calls`)).toEqual({ calls: [decision], next: null });
});

test('requests work as people send them', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, '\ufeff{"region":"US"}');
  expect((await api.ok('PUT', `${ALICE}/quiet`, '{"enabled":true}', FORM)).enabled).toBe(true);
  expect((await api.ok('POST', `${ALICE}/quiet/toggle/`, '', { 'content-type': 'application/json' })).enabled).toBe(
    false,
  );
  for (const body of [
    `from=${CALLER}&diversions=&name=`,
    'from=2025550143&diversions=2',
    Buffer.from('from=2025550143&name=Zo\xeb', 'latin1'),
  ]) {
    expect((await api.ok('POST', `${ALICE}/advertise`, body, FORM)).caller.number).toBe(CALLER);
  }
  expect((await api.ok('POST', `${ALICE}/advertise`, { from: 'x'.repeat(100_000) })).caller.number).toHaveLength(256);
  expect((await api.ok('GET', `${ALICE}/forecast?start=2030-01-07T09:00:00+09:00&days=1`)).spans[0].start).toBe(
    '2030-01-07T00:00:00.000Z',
  );
});

test('metrics count decisions and failures, with no phone in a label', async () => {
  const api = await testApp({
    strategies: { ...strategies, broken: { name: 'broken', description: '', advertise: () => null } },
  });
  await api.ok('PUT', ALICE, { strategies: ['broken', { strategy: 'reject', when: [{ anonymous: true }] }] });
  await Promise.all([api.ring(), api.ring({}), api.ok('POST', `${ALICE}/preview`)]);
  const { text } = await api.send('GET', '/metrics');
  for (const line of [
    'decisions_total{action="ring"} 1',
    'decisions_total{action="reject"} 1',
    'strategy_failures_total{strategy="broken"} 1',
    'decision_duration_seconds_count 2',
    'stale_decisions_total 0',
    'history_dropped_total 0',
  ])
    expect(text).toContain(`\nringstack_${line}\n`);
  expect(text).not.toContain('alice');
});
