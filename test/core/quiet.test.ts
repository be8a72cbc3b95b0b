import { expect, test } from 'vitest';
import { Phone } from '../../src/index.js';
import { CALLER } from '../support/client.js';
import { testClock } from '../support/clock.js';

const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };

/** At 23:00 on Monday 7 January. */
function setUp(...strategies) {
  const clock = testClock('2030-01-07T23:00:00Z');
  return { clock, phone: new Phone({ timeZone: 'UTC', strategies }, { clock }) };
}

test('off ends quiet whatever made it so, and leaves rules for particular callers', () => {
  const { phone, clock } = setUp('discreet', night, { name: 'bob', strategy: 'silent', when: [{ numbers: [CALLER] }] });
  expect(phone.quiet).toMatchObject({ enabled: true, until: null, by: ['night', 'discreet'], announcement: 'silent' });
  expect(phone.toggleQuiet()).toMatchObject({ enabled: false, until: null, by: [], announcement: 'ringtone' });
  expect(phone.advertise({ from: CALLER }).announcement).toBe('silent');
  clock.set('2030-01-08T22:00:00Z');
  expect(phone.quiet).toMatchObject({ by: ['night'], until: '2030-01-09T07:00:00.000Z' });
});

test.each([
  ['one window', { during: night.during }, '2030-01-08T07:00'],
  [
    'back-to-back windows',
    {
      during: [
        { from: '22:00', to: '24:00' },
        { from: '00:00', to: '06:00' },
      ],
    },
    '2030-01-08T06:00',
  ],
  ['overlapping windows', { during: [...night.during, { from: '06:00', to: '09:00' }] }, '2030-01-08T09:00'],
  ['whole days', { during: [{ days: ['mon', 'tue', 'wed'] }] }, '2030-01-10T00:00'],
  ['a range of years', { during: [{ endDate: '2036-02-29' }] }, '2036-03-01T00:00'],
  [
    'a far holiday',
    { outside: [{ startDate: '2033-12-24', from: '18:00', to: '19:00', days: ['fri'] }] },
    '2033-12-30T18:00',
  ],
])('off snoozes through %s', (_, schedule, end) => {
  const { phone } = setUp({ strategy: 'silent', ...schedule });
  expect(phone.quiet.until).toBe(`${end}:00.000Z`);
  phone.setQuiet({ enabled: false });
  expect(phone.strategies[0]).toMatchObject({ enabled: true, snoozedUntil: `${end}:00.000Z` });
});

test('off disables a schedule that never turns off, and leaves one that is not on', () => {
  const { phone } = setUp(
    { name: 'always', strategy: 'silent', during: [...night.during, { from: '07:00', to: '22:00' }] },
    { name: 'lunch', strategy: 'silent', during: [{ from: '12:00', to: '13:00' }] },
  );
  phone.setQuiet({ enabled: false });
  expect(phone.strategies).toMatchObject([
    { name: 'always', enabled: false },
    { enabled: true, snoozedUntil: null },
  ]);
});

test("a schedule's end does not end manual quiet", () => {
  const { phone, clock } = setUp(night);
  expect(phone.setQuiet({ enabled: true }).until).toBeNull();
  clock.set('2030-01-08T08:00:00Z');
  expect(phone.quiet).toMatchObject({ enabled: true, by: ['quiet'] });
});

test('a time limit survives a client that syncs "on", until null clears it or it runs out', () => {
  const { phone, clock } = setUp();
  const { until } = phone.setQuiet({ enabled: true, minutes: 30 });
  expect(phone.setQuiet({ enabled: true }).until).toBe(until);
  expect(phone.setQuiet({ enabled: true, until: null }).until).toBeNull();
  phone.setQuiet({ enabled: true, minutes: 30 });
  clock.advance(30);
  expect(phone.quiet.enabled).toBe(false);
  expect(phone.toggleQuiet()).toMatchObject({ enabled: true, until: null });
});

test('quiet ends when its last cause does, and sending the reply back changes nothing', () => {
  const { phone, clock } = setUp(night);
  clock.set('2030-01-07T21:30:00Z');
  const reply = phone.setQuiet({ enabled: true, minutes: 60 });
  expect(reply.until).toBe('2030-01-08T07:00:00.000Z');
  const before = phone.toJSON();
  phone.setQuiet(reply);
  phone.setQuiet({ enabled: true, until: reply.until });
  expect(phone.toJSON()).toEqual(before);
  expect(phone.setQuiet({ ...reply, enabled: false }).enabled).toBe(false);
});

test('strategy and unless are kept across toggles, and screening stays', () => {
  const { phone } = setUp('screening');
  phone.setQuiet({ enabled: false, strategy: 'silent', unless: [{ numbers: [CALLER] }] });
  for (const _ of [1, 2, 3]) phone.toggleQuiet();
  expect([phone.quiet.announcement, phone.advertise({ from: CALLER }).announcement]).toEqual([
    'silent with screening',
    'ringtone with screening',
  ]);
  phone.setQuiet({ enabled: true, unless: [] });
  expect(phone.advertise({ from: CALLER }).alert).toBe('silent');
});

test.each([
  ['at once', () => {}, 'night'],
  ['after a change with no effect', (phone) => phone.configure(phone.toJSON()), 'night'],
  ['after a minute', (_, clock) => clock.advance(1), 'quiet'],
  ['after a change', (phone) => phone.activate('screening'), 'quiet'],
])('a second toggle %s turns on %#', (_, between, name) => {
  const { phone, clock } = setUp(night);
  phone.toggleQuiet();
  between(phone, clock);
  expect(Phone.restore('a', 2, phone.state, { clock }).toggleQuiet().by).toEqual([name]);
  expect(phone.setQuiet({ enabled: true }).by).toEqual(['quiet']);
});
