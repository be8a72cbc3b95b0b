import { expect, test } from 'vitest';
import { Policy, strategies } from '../../../src/index.js';
import { US } from '../../support/client.js';
import { brief, closed, night, OTHER, onCall, pager, phoneWith } from '../../support/warnings.js';

const silent = (more) => ({ name: 'inner', strategy: 'silent', ...more });
const reject = (more) => ({ name: 'outer', strategy: 'reject', ...more });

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

test.each([
  [US.timeZone, ['inner hidden']],
  ['Asia/Tokyo', []],
])("a policy's rule with the same hours in %s gives the warnings %j", (timeZone, warnings) => {
  const { during } = night;
  const office = new Policy({ id: 'office', timeZone, strategies: [reject({ during })] });
  const phone = phoneWith([silent({ during })], { policies: [office] }).configure({ policies: ['office'] });
  expect(brief(phone)).toEqual(warnings);
});
