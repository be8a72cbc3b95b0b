// Times on the phone's own clock. The oracle is Intl's reading of that clock, minute by minute.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Phone, Policy } from '../../../src/index.js';

const MINUTE = 60_000;
const iso = (at) => new Date(at).toISOString();

// Each is midnight UTC before a change of the clock. Lord Howe's is half an hour, and Havana's is at midnight.
const CHANGES = [
  ['America/New_York', '2030-03-10'],
  ['America/New_York', '2030-11-03'],
  ['Australia/Lord_Howe', '2030-04-06'],
  ['Australia/Lord_Howe', '2030-10-05'],
  ['America/Havana', '2030-03-10'],
  ['America/Havana', '2030-11-03'],
  ['Europe/London', '2030-03-31'],
].map(([timeZone, date]) => {
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  const instants = Array.from({ length: 4 * 96 }, (_, quarter) => Date.parse(date) + (quarter - 96) * 15 * MINUTE);
  const readings = instants.map((at) => ({ at, text: format.format(at).replace(' ', 'T') }));
  return { timeZone, date, readings };
});

const change = fc.constantFrom(...CHANGES);
/** A quarter of an hour on the clock, on the day of the change or near it. */
const quarter = fc.oneof(fc.integer({ min: -4, max: 16 }), fc.integer({ min: 92, max: 112 }));
const readingOf = (date, quarters) => iso(Date.parse(date) + quarters * 15 * MINUTE).slice(0, 16);
const firstReaching = (readings, text) => readings.find((reading) => reading.text >= text).at;
const options = { seed: 22, numRuns: 400 };

test('a local time is the first instant at which the clock has reached it', () => {
  fc.assert(
    fc.property(change, quarter, ({ timeZone, date, readings }, quarters) => {
      const at = readingOf(date, quarters);
      expect(new Phone({ timeZone }).preview({ at }).at).toBe(iso(firstReaching(readings, at)));
    }),
    options,
  );
});

test('a time of day is the next instant at which the clock reads it or jumps over it', () => {
  fc.assert(
    fc.property(change, quarter, fc.integer({ min: 60, max: 200 }), ({ timeZone, date, readings }, quarters, index) => {
      const time = readingOf(date, quarters).slice(11);
      const phone = new Phone({ timeZone }, { clock: () => readings[index].at });
      const expected = readings.find(({ text }, place) => {
        const wanted = text.slice(0, 11) + time;
        return place > index && (text === wanted || (readings[place - 1].text < wanted && wanted < text));
      });
      expect(phone.setQuiet({ enabled: true, until: time }).until).toBe(iso(expected.at));
    }),
    options,
  );
});

test('a stretch is unbroken across a change of the clock, and a pause cuts exactly its minutes out of it', () => {
  const scene = fc.record({
    change,
    first: quarter,
    last: quarter,
    now: fc.integer({ min: 60, max: 200 }),
    pause: fc.nat(40),
    wholePhone: fc.boolean(),
  });
  fc.assert(
    fc.property(scene, ({ change: { timeZone, date, readings }, first, last, now, pause, wholePhone }) => {
      fc.pre(first < last);
      const [start, end] = [readingOf(date, first), readingOf(date, last)];
      const strategies = [{ strategy: 'silent', during: [{ start, end }] }];
      const phone = new Phone({ timeZone, strategies }, { clock: () => readings[now].at });
      const paused = { enabled: false, minutes: 15 * pause };
      if (pause > 0 && wholePhone) phone.setQuiet(paused);
      if (pause > 0 && !wholePhone) phone.amend('silent', paused);

      const from = Math.max(firstReaching(readings, start), readings[now + pause].at);
      const to = firstReaching(readings, end);
      const silent = phone.forecast().filter(({ alert }) => alert === 'silent');
      expect(silent.map((span) => [span.start, span.end])).toEqual(from < to ? [[iso(from), iso(to)]] : []);
      expect(phone.quiet.until).toBe(from === readings[now].at && from < to ? iso(to) : null);
    }),
    options,
  );
});

test("a stretch stays on the phone's clock when its zone changes, and a policy's times are on its own", () => {
  const clock = () => Date.parse('2030-01-07T12:00:00Z');
  const during = [{ start: '2030-01-11 17:00:00', end: '2030-01-14T09:00+01:00' }];
  const phone = new Phone({ timeZone: 'UTC', strategies: [{ strategy: 'silent', during }] }, { clock });
  expect(phone.strategies[0].during).toEqual([{ start: '2030-01-11T17:00', end: '2030-01-14T08:00:00.000Z' }]);
  expect(phone.configure({ timeZone: 'Asia/Tokyo' }).nextChange()).toBe(Date.parse('2030-01-11T08:00:00Z'));
  const policy = new Policy(
    { id: 'a', timeZone: 'Asia/Tokyo', strategies: [{ name: 'reject', until: '7:00' }] },
    { clock },
  );
  expect(policy.strategies[0].until).toBe('2030-01-07T22:00:00.000Z');
});

test.each([
  [{ during: [{ start: '2030-01-11T17:00' }] }, /both "start" and "end"/],
  [{ during: [{ start: '2030-01-11T17:00', end: '2030-01-11T17:00' }] }, /not after the start/],
  [{ during: [{ start: '2030-01-11', end: '2030-01-14' }] }, /a date .* and a time/],
  [{ during: [{ start: '2030-01-11T17:00', end: '2030-01-14T09:00', days: ['fri'] }] }, /takes no "days"/],
  [{ during: [{ from: '2030-01-11T17:00', to: '2030-01-14T09:00' }] }, /use "start" and "end"/],
  [{ until: '25:00' }, /not a real instant/],
])('%j is refused', (rule, cause) => {
  expect(() => new Phone({ timeZone: 'UTC', strategies: [{ name: 'silent', ...rule }] })).toThrow(cause);
});

test.each(['07:00', '2030-01-15T07:00'])('%s needs a timeZone', (until) => {
  expect(() => new Phone().setQuiet({ enabled: true, until })).toThrow(/no "timeZone"/);
});
