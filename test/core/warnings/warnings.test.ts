import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ANSWER_FIELDS } from '../../../src/core/differences.js';
import { Policy } from '../../../src/index.js';
import { CALLER, US } from '../../support/client.js';
import { testClock } from '../../support/clock.js';
import { decisionsOf, scenes, tellingTimes } from '../../support/stacks.js';
import { brief, closed, night, onCall, pager, phoneWith } from '../../support/warnings.js';

test('removing the rules that are warned of changes no answer, for any caller, from now on', async () => {
  let warned = 0;
  await fc.assert(
    fc.property(scenes, (build) => {
      const phone = build();
      const useless = phone.warnings().filter(({ kind }) => kind !== 'unknown-group');
      const times = tellingTimes(phone);
      const answersOf = (each) =>
        decisionsOf(each, times)
          .map((decision) => JSON.stringify(ANSWER_FIELDS.map((field) => decision[field])))
          .join();
      for (const { rule } of useless) expect(answersOf(build().deactivate(rule)) === answersOf(phone), rule).toBe(true);
      warned += useless.length;
    }),
    { seed: 23, numRuns: 150 },
  );
  expect(warned).toBeGreaterThan(50);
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
  const phone = phoneWith([onCall, { name: 'voicemail', when: [{ groups: ['spam'], contact: false }], priority: 95 }], {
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
