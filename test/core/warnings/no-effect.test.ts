import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Phone, Policy } from '../../../src/index.js';
import { CALLER, US } from '../../support/client.js';
import { testClock } from '../../support/clock.js';
import { read } from '../../support/docs.js';
import { decisionsOf, scenes, tellingTimes } from '../../support/stacks.js';
import { brief, night, OTHER, pager, phoneWith } from '../../support/warnings.js';

const ringtone = (more) => ({ name: 'x', strategy: 'ringtone', ...more });
const reject = (more) => ({ name: 'x', strategy: 'reject', ...more });
const block = { name: 'block', strategy: 'reject', when: [{ contact: false }] };
const weekend = [{ start: '2030-01-11T17:00', end: '2030-01-14T09:00' }];
const calendars = { rota: [{ start: '2030-03-01T00:00', end: '2030-03-08T00:00' }] };
const rota = [{ calendar: 'rota' }];

test.each([
  [[night, ringtone({ during: weekend })], /beneath "night".*priority 35\.$/],
  [[night, ringtone({ during: rota })], /beneath "night".*priority 35\.$/],
  [[night, ringtone({ minutes: 600 })], /beneath "night"/],
  [[{ ...night, priority: 40 }, ringtone({ priority: 35, outside: weekend })], /priority 41\.$/],
  [['screening', ringtone({ unless: [{ busy: true }] })], /rings anyway.*priority 35\.$/],
  [[block, ringtone({ when: [{ prefixes: ['+1202'] }] })], /beneath "block".*priority 91\.$/],
  [[block, night, ringtone({ during: weekend })], /"block" and "night".*priority 91\. For quiet alone, 35 is enough/],
  [
    [night, { strategy: 'discreet', during: [{ days: ['wed'] }] }, ringtone({ priority: 25, during: weekend })],
    /beneath "night"/,
  ],
  [
    [night, { strategy: 'discreet', when: [{ busy: true }] }, ringtone({ priority: 25, when: [{ busy: false }] })],
    /beneath "night"/,
  ],
  [[reject({ when: [{ prefixes: ['+44'], patterns: ['+1*'] }] })], /no call can fit/],
  [[reject({ outside: [{ from: '00:00', to: '00:00' }] })], /never open/],
  [[reject({ during: night.during, outside: [{ from: '20:00', to: '08:00' }] })], /never open/],
  [[reject({ during: weekend, minutes: 60 })], /never open/],
  [[reject({ during: rota, outside: rota })], /never open/],
  [[reject({ minutes: 60, snoozedUntil: '18:00' })], /paused until/],
  [
    [
      reject({
        when: [
          { numbers: [CALLER], anonymous: true },
          { anonymous: true, contact: true },
        ],
      }),
    ],
    /no call can fit/,
  ],
  [[reject({ when: [{ numbers: [CALLER], prefixes: ['+44'] }] })], /no call can fit/],
  [[reject({ when: [{ numbers: [CALLER, OTHER], prefixes: ['+1'], patterns: ['+1900*'] }] })], /no call can fit/],
  [[reject({ when: [{ numbers: [CALLER] }], unless: [{ prefixes: ['+1202'] }] })], /also fits its "unless"/],
  [[reject({ unless: [{ contact: true }, { contact: false }] })], /also fits its "unless"/],
  [[{ name: 'x', strategy: 'forward', options: { to: '555-0100' } }], /forwards to this same phone/],
  [[{ name: 'x', strategy: 'forward', options: { to: '101' } }], /forwards to this same phone/],
])('%j changes nothing, and says why', (strategies, detail) => {
  const phone = new Phone({ ...US, id: '101', number: '202 555 0100', strategies }, { clock: testClock(), calendars });
  expect(phone.warnings()).toEqual([
    { kind: 'no-effect', cause: expect.any(String), rule: 'x', policy: null, detail: expect.stringMatching(detail) },
  ]);
});

test('each reason has a cause of its own, which the manual lists', () => {
  const rules = {
    'rings-anyway': pager,
    'never-on': reject({ outside: [{}] }),
    'paused-to-the-end': reject({ minutes: 60, snoozedUntil: '18:00' }),
    'fits-no-call': reject({ when: [{ anonymous: true, contact: true }] }),
    'all-excepted': reject({ unless: [{ busy: true }, { busy: false }] }),
    'forwards-to-itself': { strategy: 'forward', options: { to: '202 555 0100' } },
    'never-rings': ['voicemail', { strategy: 'screening', priority: 75 }],
    'screened-already': ['screening', { name: 'again', strategy: 'screening' }],
  };
  const causeOf = (rule) => phoneWith([rule].flat()).configure({ number: '202 555 0100' }).warnings()[0].cause;
  expect(Object.values(rules).map(causeOf)).toEqual(Object.keys(rules));
  const table = read('docs/warnings.md').split('| `cause`')[1];
  expect(table.match(/(?<=^\| `)[a-z-]+/gm)).toEqual(Object.keys(rules));
});

test.each([
  ['a ringtone for all calls, which is the usual', [night, 'ringtone']],
  ['a ringtone that would ring through the quiet switch', [block, { ...pager, priority: 35 }]],
  [
    'a ringtone that wins for an hour',
    [
      night,
      { strategy: 'discreet', during: [{ days: ['sun'], from: '12:00', to: '13:00' }] },
      ringtone({ priority: 25, during: weekend }),
    ],
  ],
  ['a matcher of which one fits', [reject({ when: [{ numbers: [CALLER], anonymous: true }, { busy: true }] })]],
  ['a withheld caller with a name', [reject({ when: [{ names: ['bob'], anonymous: true }] })]],
  [
    'one number of two within a prefix',
    [reject({ when: [{ numbers: [CALLER, '+442079460123'], prefixes: ['+44'] }] })],
  ],
  ['a line with two spellings', [reject({ when: [{ numbers: ['+525555550143'], prefixes: ['+521'] }] })]],
  ['a calendar without another', [reject({ during: rota, outside: night.during })]],
])('nothing is said of %s', (_, rules) => expect(brief(phoneWith(rules, { calendars }))).toEqual([]));

test("nothing is said of a ringtone that wins over a policy's rule at another hour of another zone", () => {
  const meeting = { strategy: 'discreet', during: [{ from: '15:00', to: '16:00' }] };
  const policies = [new Policy({ id: 'berlin', timeZone: 'Europe/Berlin', strategies: [meeting] })];
  const phone = phoneWith([night, ringtone({ priority: 25, during: [{ from: '09:00', to: '10:00' }] })], { policies });
  phone.configure({ policies: ['berlin'] });
  const at = '2030-01-08T09:30';
  expect([brief(phone), phone.preview({ at }).alert]).toEqual([[], 'ringtone']);
  expect(phone.deactivate('x').preview({ at }).alert).toBe('vibrator');
});

test('a policy is told only of what holds for every phone', () => {
  const strategies = [night, pager, reject({ outside: [{}] }), { strategy: 'forward', options: { to: '101' } }];
  expect(brief(new Policy({ id: '101', ...US, strategies }, { clock: testClock() }))).toEqual(['x no-effect']);
});

test('every ringtone rule that does nothing is found, and the priority that it is given makes it win', async () => {
  let idle = 0;
  await fc.assert(
    fc.property(scenes, (build) => {
      const phone = build();
      const times = tellingTimes(phone);
      const answersOf = (each) =>
        decisionsOf(each, times)
          .map(({ announcement }) => announcement)
          .join();
      // One with a priority of its own is not idle, since it would ring through the quiet switch.
      for (const { name, strategy, priority, enabled, when, unless, during, outside, until } of phone.strategies) {
        if (strategy !== 'ringtone' || priority > 0 || !enabled || !(when ?? unless ?? during ?? outside ?? until))
          continue;
        expect(answersOf(build().deactivate(name)) === answersOf(phone)).toBe(true);
        const warning = phone.warnings().find(({ rule, kind }) => rule === name && kind !== 'unknown-group');
        expect(warning, name).toBeDefined();
        idle++;

        const [, needed] = /give it the priority (\d+)/.exec(warning.detail) ?? [];
        const cured = needed ? decisionsOf(build().amend(name, { priority: Number(needed) }), times) : [];
        const lost = cured.filter(
          ({ trace, alert }) =>
            alert !== 'ringtone' &&
            trace.some((step) => step.name === name && step.policy === null && step.outcome === 'not-reached'),
        );
        expect(lost.length, name).toBe(0);
      }
    }),
    { seed: 33, numRuns: 120 },
  );
  expect(idle).toBeGreaterThan(40);
});
