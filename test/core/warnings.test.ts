import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Phone, Policy, strategies } from '../../src/index.js';
import { CALLER, US } from '../support/client.js';
import { testClock } from '../support/clock.js';
import { decisionsOf, scenes, tellingTimes } from '../support/stacks.js';

const OTHER = '+12025550144';
const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };
const pager = { name: 'pager', strategy: 'ringtone', when: [{ numbers: [CALLER] }] };
const weekdays = ['mon', 'tue', 'wed', 'thu', 'fri'];
const closed = { name: 'closed', strategy: 'voicemail', outside: [{ days: weekdays, from: '09:00', to: '17:00' }] };
const onCall = {
  name: 'on-call',
  strategy: 'forward',
  options: { to: OTHER },
  during: [{ days: ['sun'], from: '08:00', to: '12:00' }],
};
const contacts = [{ name: 'Mum', numbers: [OTHER], groups: ['Family'] }];
const phoneWith = (rules, options?) =>
  new Phone({ ...US, strategies: rules }, { clock: testClock(), contacts, ...options });
const brief = (ruleset) => ruleset.warnings().map(({ rule, kind }) => `${rule} ${kind}`);
const silent = (more) => ({ name: 'inner', strategy: 'silent', ...more });
const reject = (more) => ({ name: 'outer', strategy: 'reject', ...more });

test('removing the rules that are warned of changes no answer, for any caller, from now on', () => {
  let warned = 0;
  fc.assert(
    fc.property(scenes, (build) => {
      const phone = build();
      const useless = phone.warnings().filter(({ kind }) => kind !== 'unknown-group');
      const times = tellingTimes(phone);
      const answersOf = (each) =>
        decisionsOf(each, times)
          .map(({ announcement, tone }) => `${announcement} ${tone}`)
          .join();
      for (const { rule } of useless) expect(answersOf(build().deactivate(rule)) === answersOf(phone), rule).toBe(true);
      warned += useless.length;
    }),
    { seed: 23, numRuns: 150 },
  );
  expect(warned).toBeGreaterThan(50);
});

test.each([
  ['a forward beneath closing hours', [closed, onCall], ['on-call hidden']],
  ['a ringtone beneath a silent night', [night, pager], ['pager no-effect']],
  ['a misspelt group', [{ ...night, unless: [{ groups: ['famly', 'FAMILY'] }] }], ['night unknown-group']],
  [
    'a misspelt group of the switch, though that is off',
    [{ name: 'quiet', enabled: false, unless: [{ groups: ['x'] }] }],
    ['quiet unknown-group'],
  ],
  [
    'a rota that has run out',
    [silent({ during: [{ endDate: '2030-01-06' }, { start: '2029-01-01T00:00', end: '2030-01-07T12:00' }] })],
    ['inner ended'],
  ],
  ['an end that has passed', [silent({ until: '2030-01-07T12:00' })], ['inner ended']],
  ['a number within a blocked prefix', [reject({ when: [{ prefixes: ['+1202'] }] }), pager], ['pager hidden']],
  ['a number within a blocked pattern', [reject({ when: [{ patterns: ['202 555 01??'] }] }), pager], ['pager hidden']],
  [
    'two rules that share the day',
    [reject({ during: night.during }), { name: 'voicemail', outside: night.during }, silent()],
    ['inner hidden'],
  ],
  [
    'two rules that share the callers',
    [
      reject({ when: [{ anonymous: true }] }),
      { name: 'voicemail', when: [{ busy: true }] },
      silent({ when: [{ anonymous: true }, { busy: true }] }),
    ],
    ['inner hidden'],
  ],
  [
    'the same exception in both',
    [reject({ unless: [{ contact: true }] }), silent({ unless: [{ contact: true }] })],
    ['inner hidden'],
  ],
  [
    'the same holiday in both',
    [reject, silent].map((rule) => rule({ during: [{ startDate: '12-24', endDate: '01-01' }] })),
    ['inner hidden'],
  ],
])('%s is warned of', (_, rules, warnings) => expect(brief(phoneWith(rules))).toEqual(warnings));

test.each([
  ['forward, which lets loops through', [{ name: 'forward', options: { to: OTHER } }, silent()]],
  ['a custom strategy', [{ name: 'own' }, silent()]],
  ['a rule that will end', [reject({ minutes: 60 }), silent({ minutes: 5 })]],
  ['dates that will pass', [reject({ during: [{ endDate: '2040-01-01' }] }), silent({ minutes: 5 })]],
  ['a rule that is paused', [reject({ snoozedUntil: '13:00' }), silent()]],
  ['the quiet switch', [{ name: 'quiet', strategy: 'silent' }, 'discreet']],
  ['a hidden or ended switch', ['reject', { name: 'quiet', until: '2030-01-01T00:00' }]],
  ['disabled rules', [reject({ enabled: false }), 'voicemail', silent({ enabled: false, when: [{ groups: ['x'] }] })]],
  ['a gap of one day in years', [reject({ outside: [{ startDate: '2037-03-01', endDate: '2037-03-01' }] }), silent()]],
  [
    "a night that is still running on its last date's morrow",
    [silent({ during: [{ from: '22:00', to: '13:00', endDate: '2030-01-06' }] })],
  ],
  ['a ringtone with a tone', [night, { ...pager, options: { tone: 'bell' } }]],
  ['a ringtone with a rule beneath it', [night, { ...pager, priority: 25 }, { name: 'quiet', enabled: false }]],
  ['a ringtone outside quiet', [night, { ...pager, priority: 35 }]],
  [
    'numbers that are one line',
    [reject({ unless: [{ numbers: ['+525555550143'] }] }), silent({ when: [{ numbers: ['+5215555550143'] }] })],
  ],
])('nothing is said of %s', (_, rules) => {
  const own = { name: 'own', description: '', advertise: () => ({ announcement: 'no', action: 'reject' }) };
  expect(brief(phoneWith(rules, { strategies: { ...strategies, own } }))).toEqual([]);
});

test('the cure that a warning names works', () => {
  const phone = phoneWith([closed, onCall]);
  expect(phone.warnings()[0].detail).toMatch(/"closed" always answers first.*priority above 70/);
  expect(phone.amend('on-call', { priority: 71 }).preview({ at: '2030-01-13T09:00' }).action).toBe('forward');

  const quiet = phoneWith([night, pager]);
  expect(quiet.warnings()[0].detail).toMatch(/beneath "night".*priority 35/);
  expect(quiet.amend('pager', { priority: 35 }).preview({ from: CALLER, at: '2030-01-08T03:00' }).alert).toBe(
    'ringtone',
  );
});

test("a phone is warned of its own rules, also where a policy's hides them, and a policy of its own", () => {
  const clock = testClock();
  const rules = [closed, { ...onCall, name: 'shared' }, { name: 'reject', when: [{ groups: ['spam', 'family'] }] }];
  const office = new Policy(
    { id: 'office', ...US, strategies: rules },
    { clock, contacts: [{ numbers: [CALLER], groups: ['spam'] }] },
  );
  const phone = phoneWith([onCall, { name: 'screening', when: [{ groups: ['spam'], contact: false }], priority: 95 }], {
    policies: [office],
  });
  phone.configure({ policies: ['office'] });
  expect(phone.warnings()).toEqual([
    {
      kind: 'hidden',
      rule: 'on-call',
      policy: null,
      detail: expect.stringContaining('"closed" of the policy "office"'),
    },
  ]);
  expect(office.warnings()).toMatchObject([
    { kind: 'unknown-group', rule: 'reject', policy: 'office', detail: expect.stringMatching(/group "family", which/) },
    { kind: 'hidden', rule: 'shared', policy: 'office' },
  ]);
  // Windows on two clocks are not compared.
  office.configure({ timeZone: 'Pacific/Kiritimati' });
  expect(brief(phone)).toEqual([]);
});
