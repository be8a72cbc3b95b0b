import { expect, test } from 'vitest';
import { strategies } from '../../../src/index.js';
import { testApp } from '../../support/app.js';
import { appWithRules, blocked } from '../../support/apps.js';
import { ALICE, US } from '../../support/client.js';

const night = { name: 'night', strategy: 'silent', during: [{ from: '10:00', to: '14:00' }] };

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

test.each(['PUT', 'PATCH'])('%s with nothing but enabled switches a rule and keeps the rest', async (method) => {
  const api = await appWithRules([blocked]);
  const path = `${ALICE}/strategies/blocked`;
  const before = await api.ok('GET', path);
  await api.ok(method, path, { enabled: false });
  expect(await api.ring()).toBe('ringtone');
  await api.ok(method, path, { enabled: true });
  expect([await api.ok('GET', path), await api.ring(), await api.ring({})]).toEqual([before, 'rejected', 'ringtone']);
});

test('any other PUT replaces a rule, and only PUT creates one', async () => {
  const api = await appWithRules([blocked]);
  await api.ok('PUT', `${ALICE}/strategies/blocked`, { strategy: 'silent', enabled: true });
  expect(await api.ring({})).toBe('silent');
  for (const method of ['GET', 'PATCH'])
    expect((await api.send(method, `${ALICE}/strategies/reject`)).status).toBe(404);
  expect((await api.ok('PUT', `${ALICE}/strategies/reject`, { enabled: true })).announcement).toBe('rejected');
});

test('PATCH merges into a rule, null clears, and what followed from an old value goes with it', async () => {
  const prepare = (options) => ({ ...options, prepared: (options.prepared ?? 0) + 1 });
  const light = { name: 'light', description: '', options: { type: 'object' }, prepare, advertise: (c) => c.proceed() };
  const api = await appWithRules(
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

test('a pause whose end has passed switches the rule off, and keeps its callers', async () => {
  const api = await testApp();
  const when = [{ prefixes: ['+1900'] }];
  await api.ok('PUT', ALICE, { strategies: [{ strategy: 'reject', when }] });
  const phone = await api.ok('PUT', `${ALICE}/strategies/reject`, { enabled: false, until: '2020-01-01T00:00:00Z' });
  expect(phone.strategies).toMatchObject([{ enabled: false, when }]);
});
