import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { appWithRules, lunch } from '../../support/apps.js';
import { ALICE, CALLER, US } from '../../support/client.js';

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

test('quiet on a phone is applied after its stack, and a reply is ignored unless it was flipped', async () => {
  const api = await appWithRules();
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

test('a region that is set by itself is kept, though the number implied it', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { number: CALLER });
  await api.ok('PATCH', ALICE, { region: 'US' });
  expect((await api.ok('PATCH', ALICE, { number: null })).region).toBe('US');
});

test('a reply, or part of one, can be put under another id', async () => {
  const api = await appWithRules(['screening']);
  expect((await api.ok('PUT', '/v1/phones/bob', await api.ok('GET', ALICE))).id).toBe('bob');
  expect((await api.ok('PATCH', ALICE, { revision: 7, name: 'Desk' })).name).toBe('Desk');
  const contact = { id: 'a', numbers: [CALLER] };
  expect((await api.ok('PUT', `${ALICE}/contacts/b`, contact)).id).toBe('b');
});
