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

const alertsAt = (phone, ...times) =>
  times.map((time) => phone.preview({ from: CALLER, at: `2030-01-${time}` }).announcement);

test.each([
  ['amend', (phone, change) => phone.amend('block', change)],
  ['activate', (phone, change) => phone.activate({ name: 'block', ...change })],
])('with %s, off for some minutes or until a time is a pause, and on ends it', (_, send) => {
  const { phone } = setUp({
    name: 'block',
    strategy: 'reject',
    when: [{ numbers: [CALLER] }],
    until: '2030-02-01T00:00',
  });
  const rule = phone.rule('block');
  send(phone, { enabled: false, minutes: 20 });
  expect(phone.rule('block')).toEqual({ ...rule, snoozedUntil: '2030-01-07T23:20:00.000Z' });
  expect(alertsAt(phone, '07T23:19', '07T23:20')).toEqual(['ringtone', 'rejected']);
  send(phone, { enabled: false, until: '07:00' });
  expect(phone.rule('block')).toEqual({ ...rule, snoozedUntil: '2030-01-08T07:00:00.000Z' });
  send(phone, { enabled: true });
  expect(phone.rule('block')).toEqual(rule);
});

test('a pause does not turn on a rule that is off', () => {
  const { phone } = setUp({ name: 'reject', enabled: false }, { name: 'silent', enabled: false });
  phone.amend('reject', { enabled: false, minutes: 20 }).setQuiet({ enabled: false, minutes: 20 });
  expect(alertsAt(phone, '08T12:00')).toEqual(['ringtone']);
});

test('ringing for a while pauses every quiet rule, also one that begins meanwhile, and no other', () => {
  const { phone, clock } = setUp(night, 'screening');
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
    const { phone } = setUp(night, 'quiet');
    for (const change of changes) phone.setQuiet({ enabled: false, ...change });
    expect(alertsAt(phone, '08T03:00', '08T12:00', '08T23:00')).toEqual(['ringtone', 'ringtone', 'silent']);
  }
});

test.each([
  ['voicemail', 'voicemail'],
  ['reject', 'rejected'],
])('the switch can be %s, also at night, and family still rings', (strategy, announcement) => {
  const { phone, clock } = setUp({ name: 'family', strategy: 'ringtone', priority: 35, when: [{ numbers: [CALLER] }] });
  phone.setQuiet({ enabled: true, strategy });
  phone.activate(night);
  expect(phone.quiet).toMatchObject({ enabled: true, by: ['quiet', 'night'], strategy, announcement });
  expect([phone.rule('quiet').priority, phone.preview({ from: CALLER }).announcement]).toEqual([30, 'ringtone']);
  expect(phone.toggleQuiet().announcement).toBe('ringtone');
  clock.advance(600);
  expect(phone.toggleQuiet().announcement).toBe(announcement);
  expect(phone.amend('quiet', { strategy: 'discreet' }).rule('quiet').priority).toBe(20);
});

test("the switch keeps its strategy's options, and other voicemail rules are not quiet mode", () => {
  const { phone } = setUp({ name: 'quiet', strategy: 'voicemail', options: { to: '*97' }, enabled: false });
  phone.toggleQuiet();
  expect(phone.preview()).toMatchObject({ action: 'voicemail', target: '*97' });
  expect(phone.deactivate('quiet').activate('voicemail').quiet.enabled).toBe(false);
});

test('minutes that are added to a reply take the place of its end', () => {
  const { phone } = setUp(night);
  expect(phone.setQuiet({ ...phone.quiet, enabled: false, minutes: 20 }).enabled).toBe(false);
  expect(phone.strategies).toMatchObject([{ name: 'night', snoozedUntil: '2030-01-07T23:20:00.000Z' }]);
});

test('"until 07:00" turns the switch on, also when a schedule ends then', () => {
  const { phone } = setUp({ ...night, unless: [{ numbers: [CALLER] }] });
  phone.setQuiet({ enabled: true, until: '07:00' });
  expect(phone.advertise({ from: CALLER }).announcement).toBe('vibrator');
});

test("an edit of the switch's rule is kept when quiet is flipped in the same document", () => {
  const { phone } = setUp();
  phone.setQuiet({ enabled: false, strategy: 'silent' });
  const { quiet, strategies } = phone.toJSON();
  const unless = [{ numbers: [CALLER] }];
  phone.configure({ strategies: [{ ...strategies[0], unless }], quiet: { ...quiet, enabled: true } });
  expect(phone.quiet).toMatchObject({ enabled: true, strategy: 'silent', unless });
});
