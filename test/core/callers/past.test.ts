import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Phone, Policy } from '../../../src/index.js';
import { CALLER, US } from '../../support/client.js';
import { testClock } from '../../support/clock.js';
import { scenes, tellingTimes } from '../../support/stacks.js';

const DAY = 24 * 60;
const OTHER_LINE = '+12025550120';
const SCREENED = 'ringtone with screening';

function screensUnless(matcher, options = {}) {
  const clock = testClock();
  const contacts = [{ name: 'Surgery', numbers: [CALLER, OTHER_LINE] }];
  const strategies = [{ strategy: 'screening', unless: [matcher] }];
  const phone = new Phone({ ...US, strategies }, { clock, ...(options.memory ? {} : { contacts }), ...options });
  return { phone, clock, gets: (from = CALLER) => phone.preview({ from }).announcement };
}

test.each([
  [{}, 7],
  [{ withinDays: 2 }, 2],
])('callback %j fits for %d days, from any number of the contact', (callback, days) => {
  const { phone, clock, gets } = screensUnless({ callback });
  expect(gets()).toBe(SCREENED);
  phone.outgoing({ to: '(202) 555-0120' });
  expect([gets(), gets(OTHER_LINE), gets('2025550199'), gets(null)]).toEqual([
    'ringtone',
    'ringtone',
    SCREENED,
    SCREENED,
  ]);
  const [ringing] = phone.forecast({ from: CALLER, days: 10 });
  expect(Date.parse(ringing.end)).toBe(clock() + days * DAY * 60_000 + 1);
  clock.advance(days * DAY + 1);
  expect(gets()).toBe(SCREENED);
});

test.each([
  '*672025550143',
  '2025550143#',
  'sip:2025550143%23@gateway.example',
  'sip:12025550143@gateway.example',
  2025550143,
  '+1 202 555 0143,,2',
])('the dialled number %j is read', (to) => {
  const { phone, gets } = screensUnless({ callback: {} });
  phone.outgoing({ to });
  expect(gets()).toBe('ringtone');
});

test('an outgoing call makes no repeat, and a number that cannot be read lets nobody in', () => {
  const repeats = screensUnless({ repeat: {} });
  repeats.phone.outgoing({ to: CALLER });
  const { phone, gets } = screensUnless({ callback: {} });
  for (const to of ['', 'anonymous', 'WIRELESS CALLER']) phone.outgoing({ to });
  expect([repeats.gets(), gets(null), gets('WIRELESS CALLER')]).toEqual([SCREENED, SCREENED, SCREENED]);
  expect(() => phone.outgoing({})).toThrow(/number that was dialled/);
});

test('a call that is turned away, and then offered again and screened, can pass', () => {
  const { phone, gets } = screensUnless({ passedScreening: {} });
  phone.activate({ strategy: 'reject', when: [{ busy: true }] });
  expect(phone.advertise({ from: CALLER, callId: 'a', busy: true }).announcement).toBe('rejected');
  phone.report({ callId: 'a', disposition: 'declined' });
  expect([phone.advertise({ from: CALLER, callId: 'a' }).announcement, gets()]).toEqual([SCREENED, SCREENED]);
  phone.report({ callId: 'a', disposition: 'answered' });
  expect(gets()).toBe('ringtone');
});

test('passedScreening follows the latest report of a call that was screened, for 30 days', () => {
  const { phone, clock, gets } = screensUnless({ passedScreening: {} });
  const { id } = phone.advertise({ from: OTHER_LINE });
  const after = (disposition) => phone.report({ callId: id, disposition }) && gets();
  expect([gets(), after('failed-screening'), after('missed'), after('failed-screening'), after('declined')]).toEqual([
    SCREENED,
    SCREENED,
    'ringtone',
    SCREENED,
    'ringtone',
  ]);
  // A call that is not screened does not begin the 30 days again.
  clock.advance(29 * DAY);
  phone.report({ callId: phone.advertise({ from: CALLER }).id, disposition: 'answered' });
  clock.advance(DAY + 1);
  expect(gets()).toBe(SCREENED);
});

test('a report says whether its call is known, and a failed screening makes no repeat', () => {
  const { phone, gets } = screensUnless({ repeat: {} });
  phone.advertise({ from: CALLER, callId: 7 });
  phone.advertise({ callId: 'withheld' });
  const known = [7, 'withheld', 'other'].map((callId) => phone.report({ callId, disposition: 'failed-screening' }));
  expect([known, gets()]).toEqual([[true, true, false], SCREENED]);
  expect(() => phone.report({ callId: 7, disposition: 'lost' })).toThrow(/answered, missed/);
});

test("both work beside a program's own memory, and in a policy", () => {
  const memory = { find() {}, earlier: () => [], record() {} };
  const policy = new Policy({ id: 'office', strategies: [{ strategy: 'reject', unless: [{ callback: {} }] }] });
  const { phone, gets } = screensUnless({ passedScreening: {} }, { memory, policies: [policy] });
  phone.configure({ policies: ['office'] }).outgoing({ to: CALLER });
  phone.report({ callId: phone.advertise({ from: CALLER }).id, disposition: 'answered' });
  expect([gets(), gets(OTHER_LINE)]).toEqual(['ringtone', 'rejected']);
});

test.each([0, 0.5, 366, '7'])('withinDays %j is refused', (withinDays) => {
  expect(() => screensUnless({ callback: { withinDays } })).toThrow(/withinDays/);
  expect(() => screensUnless({ passedScreening: { withinDays } })).toThrow(/withinDays/);
});

test('warnings compare them as they do repeat', () => {
  const warned = (outer, inner) => {
    const strategies = [
      { strategy: 'reject', when: [outer] },
      { strategy: 'silent', when: [inner] },
    ];
    return new Phone({ strategies }).warnings().map(({ kind }) => kind);
  };
  expect(warned({ callback: {} }, { callback: { withinDays: 2 } })).toEqual(['hidden']);
  expect(warned({ callback: { withinDays: 2 } }, { callback: {} })).toEqual([]);
  expect(warned({ passedScreening: {} }, { callback: {} })).toEqual([]);
  expect(warned({ busy: true }, { passedScreening: {}, anonymous: true })).toEqual(['no-effect']);
});

test('what a call does not look back on cannot change its decision or its trace', async () => {
  let spared = 0;
  await fc.assert(
    fc.property(scenes, (build) => {
      const phone = build();
      const { stack } = phone;
      for (const at of tellingTimes(phone)) {
        for (const from of [CALLER, '+12025550177', '+19005550100']) {
          const arrival = phone.receive({ from }, at);
          const asked = stack.lookBacksFor(arrival.call).map(({ kind }) => kind);
          const past = ['rang', 'rang', 'dialled'].map((kind) => ({ kind, at }));
          const traceWith = (events) => JSON.stringify(phone.decide(arrival, stack, events, false).trace);
          expect(traceWith(past.filter(({ kind }) => asked.includes(kind)))).toBe(traceWith(past));
          if (stack.lookBacks.length > 0 && asked.length === 0) spared++;
        }
      }
    }),
    { seed: 42, numRuns: 150 },
  );
  expect(spared).toBeGreaterThan(50);
});
