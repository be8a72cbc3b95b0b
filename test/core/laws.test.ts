import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineStrategy, Phone, strategies } from '../../src/index.js';
import { CALLER } from '../support/client.js';

fc.configureGlobal({ seed: 20_300_107, numRuns: 200 });

const NAMES = Object.keys(strategies);
const entry = (name) => (name === 'forward' ? { name, options: { to: '+12025550100' } } : name);
const phoneWith = (names) => names.reduce((phone, name) => phone.activate(entry(name)), new Phone());
const stacks = fc.shuffledSubarray(NAMES);
const calls = fc.record({ from: fc.constantFrom(CALLER, '+12025550100', null), diversions: fc.nat(6) });

function outcome(phone, call) {
  const { id, at, revision, ...rest } = phone.preview(call);
  return rest;
}

test('screening wraps whichever alert is beneath it, as that comes and goes', () => {
  const call = { from: CALLER };
  const phone = new Phone();
  expect(phone.advertise(call).announcement).toBe('ringtone');
  phone.activate('discreet');
  expect(phone.advertise(call).announcement).toBe('vibrator');
  phone.activate('screening');
  expect(phone.advertise(call).announcement).toBe('vibrator with screening');
  phone.deactivate('discreet');
  expect(phone.advertise(call).announcement).toBe('ringtone with screening');
});

test('built-in strategies give the same answer in any activation order', async () => {
  await fc.assert(
    fc.property(stacks, calls, (names, call) => {
      expect(outcome(phoneWith(names), call)).toEqual(outcome(phoneWith(names.toSorted()), call));
    }),
  );
});

test('activating then deactivating restores the answer', async () => {
  await fc.assert(
    fc.property(
      stacks,
      fc.constantFrom(...NAMES),
      fc.integer({ min: -10, max: 100 }),
      calls,
      (names, strategy, priority, call) => {
        const phone = phoneWith(names);
        const before = outcome(phone, call);
        phone.activate({ name: 'extra', strategy, priority, options: entry(strategy).options }).deactivate('extra');
        expect(outcome(phone, call)).toEqual(before);
      },
    ),
  );
});

test('at equal priority the stack behaves as last-prepended-first', async () => {
  const tag = defineStrategy({
    name: 'tag',
    description: 'Wraps or answers.',
    options: { type: 'object' },
    advertise: ({ options, proceed }) => ({
      action: 'ring',
      announcement: `${options.label}(${options.wraps ? proceed().announcement : ''})`,
    }),
  });
  const table = { tag };
  await fc.assert(
    fc.property(fc.array(fc.boolean(), { maxLength: 8 }), (wrappers) => {
      const phone = new Phone({}, { strategies: table });
      // The model is the language's own `super`.
      let Model = class {
        advertise() {
          return 'ringtone';
        }
      };
      wrappers.forEach((wraps, label) => {
        phone.activate({ name: `m${label}`, strategy: 'tag', options: { label, wraps } });
        Model = class extends Model {
          advertise() {
            return `${label}(${wraps ? super.advertise() : ''})`;
          }
        };
      });
      expect(phone.advertise().announcement).toBe(new Model().advertise());
    }),
  );
});

test('one phone never affects another', async () => {
  await fc.assert(
    fc.property(stacks, stacks, calls, (mine, theirs, call) => {
      const phone = phoneWith(mine).activate({ name: 'again', strategy: 'reject', when: [{ repeat: {} }] });
      const before = outcome(phone, call);
      const other = phoneWith(theirs).copyStrategies(phone);
      other.advertise(call);
      other.toggleQuiet();
      for (const name of NAMES) other.deactivate(name);
      expect(outcome(phone, call)).toEqual(before);
    }),
  );
});

test('the forecast agrees with preview at any instant, in any zone', async () => {
  const zones = [
    'America/New_York',
    'Europe/London',
    'Australia/Lord_Howe',
    'Asia/Kathmandu',
    'America/Santiago',
    'Pacific/Chatham',
  ];
  // Each is a few days before a clock change in one of the zones.
  const starts = ['2030-03-07', '2030-03-28', '2030-04-04', '2030-09-05', '2030-10-03', '2030-10-24', '2030-10-31'].map(
    Date.parse,
  );
  const time = fc
    .tuple(fc.constantFrom(0, 1, 2, 3, 7, 22, 23), fc.constantFrom('00', '15', '30', '59'))
    .map((parts) => parts.join(':'));
  const days = fc.option(fc.subarray(['mon', 'thu', 'fri', 'sat', 'sun'], { minLength: 1 }), { nil: undefined });
  // Each of these stretches holds one or two of the clock changes, or lies just beside one.
  const stretch = fc
    .tuple(fc.constantFrom(...starts), fc.nat(4), fc.integer({ min: 1, max: 3 }), time, time)
    .map(([first, later, length, from, to]) => {
      const on = (day, clock) =>
        `${new Date(first + day * 86_400_000).toISOString().slice(0, 11)}${clock.padStart(5, '0')}`;
      return { start: on(later, from), end: on(later + length, to) };
    });
  const window = fc.oneof(fc.record({ from: time, to: time, days }), stretch, fc.constant({ calendar: 'work' }));
  // Events are on the phone's clock, as all-day ones are, or in UTC.
  const event = fc
    .tuple(stretch, fc.constantFrom('', 'Z'))
    .map(([{ start, end }, zone]) => ({ start: start + zone, end: end + zone }));
  const windows = fc.option(fc.array(window, { minLength: 1, maxLength: 4 }), {
    nil: undefined,
    freq: 2,
  });
  const rule = fc.record({
    strategy: fc.constantFrom('silent', 'discreet', 'screening', 'voicemail'),
    during: windows,
    outside: windows,
    minutes: fc.option(fc.integer({ min: 1, max: 9_000 }), { nil: undefined, freq: 2 }),
    unless: fc.constantFrom([], [{ repeat: { withinMinutes: 600, minGapSeconds: 90 } }]),
  });
  const week = 7 * 86_400_000;
  const scenes = fc.record({
    timeZone: fc.constantFrom(...zones),
    start: fc.constantFrom(...starts),
    rules: fc.array(rule, { maxLength: 4 }),
    work: fc.array(event, { maxLength: 20, size: 'max' }),
    snooze: fc.constantFrom(undefined, { enabled: false }, { enabled: false, minutes: 4_500 }),
    offsets: fc.array(
      fc.nat(week / 900_000 - 1).map((quarter) => quarter * 900_000),
      { minLength: 40, maxLength: 40 },
    ),
  });

  await fc.assert(
    fc.property(scenes, ({ timeZone, start, rules, work, snooze, offsets }) => {
      const phone = new Phone(
        { timeZone, strategies: rules.map((each, index) => ({ ...each, name: `r${index}` })) },
        { clock: () => start, calendars: { work } },
      );
      phone.advertise({ from: CALLER });
      if (snooze) phone.setQuiet(snooze);
      const spans = phone
        .forecast({ from: CALLER })
        .map((span) => ({ ...span, start: Date.parse(span.start), end: Date.parse(span.end) }));

      expect(phone.nextChange()).toBeLessThanOrEqual(
        rules.some(({ unless }) => unless[0]) || !spans[1] ? Infinity : spans[1].start,
      );
      expect([...spans.map((span) => span.start), start + week]).toEqual([start, ...spans.map((span) => span.end)]);
      expect(spans.filter((span, index) => span.announcement === spans[index + 1]?.announcement)).toEqual([]);
      for (const at of [
        ...offsets.map((offset) => start + offset),
        ...spans.flatMap((span) => [span.start, span.end - 1]),
      ]) {
        const { announcement } = phone.preview({ from: CALLER, at: new Date(at).toISOString() });
        expect(announcement).toBe(spans.find((span) => at < span.end).announcement);
      }
    }),
  );
});

test('two toggles cancel out', async () => {
  const rule = fc.record({
    strategy: fc.constantFrom('silent', 'discreet', 'screening'),
    enabled: fc.boolean(),
    minutes: fc.constantFrom(undefined, 30, 5_000),
    during: fc.constantFrom(undefined, [{}], [{ from: '22:00', to: '07:00' }], [{ days: ['tue'] }]),
    when: fc.constantFrom(undefined, undefined, [{ anonymous: true }]),
    unless: fc.constantFrom([], [{ numbers: [CALLER] }]),
  });
  const manual = fc.constantFrom({ enabled: true }, { enabled: true, minutes: 9, strategy: 'silent' }, undefined);
  await fc.assert(
    fc.property(fc.array(rule, { maxLength: 4 }), manual, fc.nat(59_999), (rules, change, pause) => {
      let now = Date.parse('2030-01-07T23:00:00Z');
      const strategies = rules.map((each, index) => ({ ...each, name: `r${index}` }));
      const [phone, untouched] = [1, 2].map(
        () => new Phone({ timeZone: 'UTC', strategies, quiet: change }, { clock: () => now }),
      );
      expect(phone.toggleQuiet().enabled).toBe(!untouched.quiet.enabled);
      now += pause;
      expect(phone.toggleQuiet()).toEqual(untouched.quiet);
      for (const from of [CALLER, '', '2001']) expect(phone.forecast({ from })).toEqual(untouched.forecast({ from }));
    }),
  );
});
