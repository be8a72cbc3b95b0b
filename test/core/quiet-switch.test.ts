import { expect, test } from 'vitest';
import { Phone } from '../../src/index.js';
import { CALLER, US } from '../support/client.js';
import { testClock } from '../support/clock.js';
import { alertsAt, night, phoneAtNight } from '../support/quiet.js';

test('off ends quiet whatever made it so, and leaves rules for particular callers', () => {
  const { phone, clock } = phoneAtNight('discreet', night, {
    name: 'bob',
    strategy: 'silent',
    when: [{ numbers: [CALLER] }],
  });
  expect(phone.quiet).toMatchObject({ enabled: true, until: null, by: ['night', 'discreet'], announcement: 'silent' });
  expect(phone.toggleQuiet()).toMatchObject({ enabled: false, until: null, by: [], announcement: 'ringtone' });
  expect(phone.advertise({ from: CALLER }).announcement).toBe('silent');
  clock.set('2030-01-08T22:00:00Z');
  expect(phone.quiet).toMatchObject({ by: ['night'], until: '2030-01-09T07:00:00.000Z' });
});

test('off disables a schedule that never turns off, and leaves one that is not on', () => {
  const { phone } = phoneAtNight(
    { name: 'always', strategy: 'silent', during: [...night.during, { from: '07:00', to: '22:00' }] },
    { name: 'lunch', strategy: 'silent', during: [{ from: '12:00', to: '13:00' }] },
  );
  phone.setQuiet({ enabled: false });
  expect(phone.strategies).toMatchObject([
    { name: 'always', enabled: false },
    { enabled: true, snoozedUntil: null },
  ]);
});

test('a time limit survives a client that syncs "on", until null clears it or it runs out', () => {
  const { phone, clock } = phoneAtNight();
  const { until } = phone.setQuiet({ enabled: true, minutes: 30 });
  expect(phone.setQuiet({ enabled: true }).until).toBe(until);
  expect(phone.setQuiet({ enabled: true, until: null }).until).toBeNull();
  phone.setQuiet({ enabled: true, minutes: 30 });
  clock.advance(30);
  expect(phone.quiet.enabled).toBe(false);
  expect(phone.toggleQuiet()).toMatchObject({ enabled: true, until: null });
});

test('strategy and unless are kept across toggles, and screening stays', () => {
  const { phone } = phoneAtNight('screening');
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
  const { phone, clock } = phoneAtNight(night);
  phone.toggleQuiet();
  between(phone, clock);
  expect(Phone.restore('a', 2, phone.state, { clock }).toggleQuiet().by).toEqual([name]);
  expect(phone.setQuiet({ enabled: true }).by).toEqual(['quiet']);
});

test('ringing for a while pauses every quiet rule, also one that begins meanwhile, and no other', () => {
  const { phone, clock } = phoneAtNight(night, 'screening');
  clock.set('2030-01-07T21:50:00Z');
  phone.setQuiet({ enabled: true, until: '09:00' });
  const reply = phone.setQuiet({ enabled: false, minutes: 20 });
  const expected = ['ringtone', 'silent', 'vibrator', 'ringtone'].map((alert) => `${alert} with screening`);
  expect([reply.enabled, ...alertsAt(phone, '07T22:09', '07T22:10', '08T08:00', '08T09:00')]).toEqual([
    false,
    ...expected,
  ]);
  const before = phone.toJSON();
  phone.setQuiet(reply);
  expect(phone.configure(before).toJSON()).toEqual(before);
  expect(phone.setQuiet({ enabled: true }).until).toBe('2030-01-08T09:00:00.000Z');
});

test('off during a pause keeps quiet from coming back, and a pause after off does not bring it back', () => {
  for (const changes of [
    [{ minutes: 20 }, {}],
    [{}, { minutes: 20 }],
  ]) {
    const { phone } = phoneAtNight(night, 'quiet');
    for (const change of changes) phone.setQuiet({ enabled: false, ...change });
    expect(alertsAt(phone, '08T03:00', '08T12:00', '08T23:00')).toEqual(['ringtone', 'ringtone', 'silent']);
  }
});

test.each([
  ['voicemail', 'voicemail'],
  ['reject', 'rejected'],
])('the switch can be %s, also at night, and family still rings', (strategy, announcement) => {
  const { phone, clock } = phoneAtNight({
    name: 'family',
    strategy: 'ringtone',
    priority: 35,
    when: [{ numbers: [CALLER] }],
  });
  phone.setQuiet({ enabled: true, strategy });
  phone.activate(night);
  expect(phone.quiet).toMatchObject({ enabled: true, by: ['quiet', 'night'], strategy, announcement });
  expect([phone.rule('quiet').priority, phone.preview({ from: CALLER }).announcement]).toEqual([30, 'ringtone']);
  expect(phone.toggleQuiet().announcement).toBe('ringtone');
  clock.advance(600);
  expect(phone.toggleQuiet().announcement).toBe(announcement);
  expect(phone.amend('quiet', { strategy: 'discreet' }).rule('quiet').priority).toBe(20);
});

test('"until 07:00" turns the switch on, also when a schedule ends then', () => {
  const { phone } = phoneAtNight({ ...night, unless: [{ numbers: [CALLER] }] });
  phone.setQuiet({ enabled: true, until: '07:00' });
  expect(phone.advertise({ from: CALLER }).announcement).toBe('vibrator');
});

test.each([
  ['a timed switch', { quiet: { enabled: true, minutes: 0.5 } }],
  [
    'a schedule',
    { strategies: [{ strategy: 'silent', during: [{ start: '2030-01-07T11:00', end: '2030-01-07T12:00:30' }] }] },
  ],
])('a second toggle turns quiet on, although %s that the first one ended has run out since', (_, settings) => {
  const clock = testClock();
  const phone = new Phone({ ...US, ...settings }, { clock });
  expect(phone.toggleQuiet().enabled).toBe(false);
  clock.advance(0.75);
  expect(phone.toggleQuiet()).toMatchObject({ enabled: true, until: null, by: ['quiet'] });
});
