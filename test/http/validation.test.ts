import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, US } from '../support/client.js';

const numbers = (count) => Array.from({ length: count }, (_, n) => `+1202${5_550_000 + n}`);
const rule = (body) => ['PUT', '/strategies/silent', body];
const window = (body) => rule({ during: [body] });

test('wrong input gets a 422 that points at the field, names the cause and changes nothing', async () => {
  const api = await testApp();
  const before = await api.ok('PUT', ALICE, {
    ...US,
    strategies: [{ name: 'night', strategy: 'silent', during: [{ days: ['sun'] }] }],
  });
  for (const [[method, path, body], pointer, cause] of [
    [['PATCH', '', { timeZone: 'Mars/Olympus' }], '/timeZone', /IANA/],
    [['PATCH', '', { timeZone: 'BST' }], '/timeZone', /IANA/],
    [['PATCH', '', { timeZone: null }], '/timeZone', /"night" has a window/],
    [['PUT', '', { name: 'No zone' }], '/timeZone', /"night" has a window/],
    [['PUT', '', { strategies: [{ strategy: 'silent', outside: [{}] }] }], '/strategies/0/outside', /timeZone/],
    [
      ['PUT', '', { strategies: [{ strategy: 'reject', when: [{ numbers: ['202 555 0143'] }] }] }],
      '/strategies/0/when/0/numbers/0',
      /region/,
    ],
    [
      ['PUT', '', { strategies: [{ strategy: 'reject', when: [{ prefixes: ['0900'] }] }] }],
      '/strategies/0/when/0/prefixes/0',
      /region/,
    ],
    [['PATCH', '', { region: 'UK' }], '/region', /GB/],
    [['PATCH', '', { name: 5 }], '/name', /string or null/],
    [['PATCH', '', { name: 'a\nb' }], '/name', /One line/],
    [['PATCH', '', { name: 'x'.repeat(201) }], '/name', /200/],
    [['PATCH', '', { device: 'cisco' }], '/device', /yealink/],
    [
      ['PUT', '/strategies', { strategies: ['screening', 'discrete'] }],
      '/strategies/1',
      /Known strategies: ringtone, discreet/,
    ],
    [['PUT', '/strategies', { strategies: ['silent', 'silent'] }], '/strategies/1/name', /own "name"/],
    [
      ['PUT', '/strategies', { strategies: [{ strategy: 'silent', enable: true }] }],
      '/strategies/0/enable',
      /Known fields/,
    ],
    [['PUT', '/strategies/constructor'], '/strategy', /Unknown strategy/],
    [['PUT', '/strategies/forward'], '/options/to', /required/],
    [['PUT', '/strategies/quiet', { when: [{ anonymous: true }] }], '/when', /another name/],
    [['PUT', '/strategies/quiet', { strategy: 'screening' }], '/strategy', /another name/],
    [rule({ name: 'other' }), '/name', /path/],
    [rule({ options: { tone: 'bell' } }), '/options/tone', /Unknown field/],
    [rule({ until: '2030-02-30T00:00:00Z' }), '/until', /not a real instant/],
    [rule({ until: '2031-01-01T00:00:00Z', minutes: 5 }), '/minutes', /not both/],
    [rule({ during: [] }), '/during', /empty/],
    [rule({ when: [] }), '/when', /empty/],
    [rule({ unless: [{}] }), '/unless/0', /empty/],
    [rule({ when: [{ numbers: ['555-0143'] }] }), '/when/0/numbers/0', /area code/],
    [rule({ when: [{ numbers: ['anonymous'] }] }), '/when/0/numbers/0', /"anonymous": true/],
    [rule({ when: [{ repeat: { withinMinutes: 1441 } }] }), '/when/0/repeat/withinMinutes', /1440/],
    [rule({ when: [{ repeat: { minGapSeconds: 901 } }] }), '/when/0/repeat/minGapSeconds', /no call could match/],
    [rule({ when: [{ numbers: numbers(6_000) }], unless: [{ numbers: numbers(4_001) }] }), '', /at most 10000/],
    [window({ days: [] }), '/during/0/days', /empty/],
    [window({ days: ['mon', 'funday'] }), '/during/0/days/1', /mon, tue/],
    [window({ from: '25:00', to: '07:00' }), '/during/0/from', /HH:MM/],
    [window({ from: '22:00' }), '/during/0/to', /both/],
    [window({ startDate: '2030-02-30' }), '/during/0/startDate', /calendar/],
    [window({ startDate: '2030-02-02', endDate: '2030-02-01' }), '/during/0/endDate', /before/],
    [['PUT', '/quiet', { enabled: true, until: '2020-01-01T00:00:00Z' }], '/until', /past/],
    [['PUT', '/quiet', { enabled: null }], '/enabled', /boolean/],
    [['PUT', '/quiet', { enabled: 'true' }], '/enabled', /boolean/],
    [['PUT', '/quiet', { enabled: true, unless: [{ numbers: ['x'] }] }], '/unless/0/numbers/0', /not a phone number/],
    [['POST', '/quiet/toggle', { minutes: 5 }], '', /no body/],
    [['POST', '/quiet/toggle?minutes=5'], '/minutes', /query/],
    [['POST', '/preview', { at: '03:00' }], '/at', /a date .* and a time/],
    [['POST', '/advertise', 'form=2025550143'], '/form', /Known fields: from/],
    [['POST', '/advertise', 'null'], '/null', /Unknown field/],
    [['POST', '/advertise', `${'['.repeat(5_000)}${']'.repeat(5_000)}`], '', /32 levels/],
    [['GET', '/forecast?days=32'], '/days', /31/],
    [['GET', '/calls?cursor=abc'], '/cursor', /next/],
    [['PUT', '/contacts/bob', { numbers: [] }], '/numbers', /empty/],
  ]) {
    const reply = await api.send(method, ALICE + path, body);
    expect([reply.status, reply.body.errors], reply.text).toEqual([
      422,
      [{ pointer, detail: expect.stringMatching(cause) }],
    ]);
  }
  expect(await api.ok('GET', ALICE)).toEqual(before);
});
