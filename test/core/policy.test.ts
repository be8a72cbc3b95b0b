import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Phone, Policy } from '../../src/index.js';
import { CALLER } from '../support/client.js';
import { testClock } from '../support/clock.js';

fc.configureGlobal({ seed: 16, numRuns: 200 });

const clock = testClock();
const rule = fc.record({
  strategy: fc.constantFrom('ringtone', 'discreet', 'silent', 'screening', 'no-answer', 'voicemail', 'reject'),
  priority: fc.constantFrom(undefined, 30, 30, 40),
  enabled: fc.constantFrom(true, true, false),
  during: fc.constantFrom(undefined, undefined, [{ from: '22:00', to: '07:00' }]),
  when: fc.constantFrom(undefined, [{ anonymous: true }], [{ groups: ['vip'] }]),
  unless: fc.constantFrom([], [{ contact: true }], [{ repeat: {} }]),
});
const stackNamed = (prefix) =>
  fc.array(rule, { maxLength: 4 }).map((rules) => rules.map((each, n) => ({ ...each, name: prefix + n })));
const contacts = [{ name: 'Vi', numbers: [CALLER], groups: ['vip'] }];

function answers(phone) {
  return [CALLER, '2001', ''].map((from) => {
    const { id, revision, trace, ...answer } = phone.preview({ from });
    return [answer, trace.map(({ policy, ...step }) => step), phone.forecast({ from, days: 2 })];
  });
}

test('a phone with policies answers as if their rules were its own, laid beneath its own', async () => {
  await fc.assert(
    fc.property(stackNamed('a'), stackNamed('b'), stackNamed('own'), (a, b, own) => {
      const policies = [
        new Policy({ id: 'a', timeZone: 'UTC', strategies: a }, { contacts }),
        new Policy({ id: 'b', timeZone: 'UTC', strategies: b }),
      ];
      const phones = [
        new Phone({ timeZone: 'UTC', strategies: own, policies: ['a', 'b'] }, { clock, policies }),
        new Phone({ timeZone: 'UTC', strategies: [...a, ...b, ...own] }, { clock, contacts }),
      ];
      for (const phone of phones) phone.advertise({ from: '2001' });
      expect(answers(phones[0])).toEqual(answers(phones[1]));
    }),
  );
});

test('including and then leaving a policy restores every answer', async () => {
  await fc.assert(
    fc.property(stackNamed('r'), stackNamed('r'), (shared, own) => {
      const policies = [new Policy({ id: 'p', timeZone: 'Asia/Tokyo', strategies: shared }, { contacts })];
      const phone = new Phone({ timeZone: 'UTC', strategies: own }, { clock, policies });
      const before = [answers(phone), phone.quiet, phone.state];
      answers(phone.configure({ policies: ['p'] }));
      phone.configure({ policies: [] });
      expect([answers(phone), phone.quiet, phone.state]).toEqual(before);
    }),
  );
});

test("the forecast agrees with preview across both zones' clock changes", async () => {
  const time = fc.constantFrom('00:30', '01:00', '01:30', '02:30', '09:00');
  const window = fc.record({ from: time, to: time });
  await fc.assert(
    fc.property(
      window,
      window,
      fc.constantFrom('2030-03-09', '2030-03-30', '2030-10-26', '2030-11-02'),
      (theirs, ours, date) => {
        const policies = [
          new Policy({
            id: 'p',
            timeZone: 'Europe/London',
            strategies: [{ name: 'x', strategy: 'screening', during: [theirs] }],
          }),
        ];
        const phone = new Phone(
          {
            timeZone: 'America/New_York',
            policies: ['p'],
            strategies: [{ name: 'x', strategy: 'silent', during: [ours] }],
          },
          { policies },
        );
        const spans = phone.forecast({ start: `${date}T00:00:00Z`, days: 3 });
        for (let half = 0; half < 144; half++) {
          const at = new Date(Date.parse(date) + half * 1_800_000).toISOString();
          expect(phone.preview({ at }).announcement).toBe(spans.find(({ end }) => at < end).announcement);
        }
      },
    ),
    { numRuns: 40 },
  );
});

test("a policy's windows and numbers are its own zone's and region's, and a change to it reaches its phones", () => {
  const office = new Policy({ id: 'office', region: 'GB', timeZone: 'Europe/London' });
  const phone = new Phone({ region: 'US', policies: ['office'] }, { clock, policies: [office] });
  office.activate({ name: 'reject', when: [{ numbers: ['020 7946 0000'] }], during: [{ from: '17:00', to: '18:00' }] });
  expect(phone.advertise({ from: '+442079460000' })).toMatchObject({
    action: 'reject',
    revision: 1,
    trace: [{ policy: 'office' }],
  });
});

test("a caller has the groups of every book, and the name from the phone's own first", () => {
  const policyWith = (id) => new Policy({ id }, { contacts: [{ name: id, numbers: [CALLER], groups: [id] }] });
  const policies = ['early', 'late'].map(policyWith);
  const callerOf = (own) =>
    new Phone({ policies: ['early', 'late'] }, { policies, contacts: own }).preview({ from: CALLER }).caller;
  expect(callerOf(contacts)).toMatchObject({ name: 'Vi', groups: ['vip', 'late', 'early'] });
  expect(callerOf([{ numbers: [CALLER] }])).toMatchObject({ name: 'late', contact: true });
});

test("the quiet switch neither counts nor changes a policy's rules", () => {
  const hush = new Policy({ id: 'hush', strategies: ['silent'] });
  const phone = new Phone({ policies: ['hush'] }, { policies: [hush] });
  expect([phone.quiet, phone.toggleQuiet(), phone.toggleQuiet()]).toMatchObject(
    [false, true, false].map((enabled) => ({ enabled, announcement: 'silent' })),
  );
  expect([hush.revision, phone.policies]).toEqual([1, ['hush']]);
  expect(() => hush.activate('quiet')).toThrow(/each phone's own/);
  expect(() => hush.configure({ quiet: true })).toThrow(/Unknown field/);
  expect(() => new Phone({ policies: ['hush'] })).toThrow(/no policy "hush"/);
});

test('a phone and a policy that are restored read their contacts with their stored region', () => {
  const national = [{ name: 'Vi', numbers: ['202 555 0143'] }];
  const policy = Policy.restore('p', 3, new Policy({ id: 'p', region: 'US' }).state, { contacts: national });
  const phone = Phone.restore('a', 3, new Phone({ region: 'US' }).state, { contacts: national });
  expect([policy.find(CALLER).name, phone.preview({ from: CALLER }).caller.name, phone.revision]).toEqual([
    'Vi',
    'Vi',
    3,
  ]);
});
