import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';

const DAY = 86_400_000;
const dateOf = (at) => new Date(at).toISOString().slice(0, 10);
const silentDuring = (during, now = '2030-01-07T12:00:00Z') =>
  new Phone({ timeZone: 'UTC', strategies: [{ strategy: 'silent', during }] }, { clock: () => Date.parse(now) });

const days = (step) =>
  Array.from({ length: 999 }, (_, n) => dateOf(Date.parse('2030-01-07') + n * step * DAY)).map((date) => ({
    startDate: date,
    endDate: date,
  }));

test.each([
  ['a winter', [{ startDate: '11-01', endDate: '02-29' }], '2030-03-01'],
  ['all but a leap day', [{ startDate: '03-01', endDate: '02-28' }], '2032-02-29'],
  ['every year', [{ startDate: '01-01', endDate: '12-31' }], null],
  ['999 days in a row', days(1), '2032-10-02'],
  ['999 days and always', [...days(30), {}], null],
  ['999 days and two centuries', [...days(30), { endDate: '2230-01-01' }], '2230-01-02'],
])('quiet knows its end through %s', (_, during, end) => {
  expect(silentDuring(during).quiet.until).toBe(end && `${end}T00:00:00.000Z`);
});

test('the end of quiet is where the forecast first rings', async () => {
  const start = Date.parse('2030-10-20T00:00:00Z');
  const time = fc.constantFrom('00:00', '01:30', '02:00', '12:00');
  const dates = fc
    .tuple(fc.integer({ min: -3, max: 25 }), fc.nat(25), fc.constantFrom(0, 5))
    .map(([first, length, cut]) => ({
      startDate: dateOf(start + first * DAY).slice(cut),
      endDate: dateOf(start + (first + length) * DAY).slice(cut),
    }));
  const window = fc
    .tuple(
      fc.option(fc.record({ from: time, to: time })),
      fc.option(dates, { freq: 2 }),
      fc.option(fc.record({ days: fc.subarray(['mon', 'sat', 'sun'], { minLength: 1 }) }), { freq: 2 }),
    )
    .map((parts) => Object.assign({}, ...parts));
  const stretch = fc
    .tuple(fc.integer({ min: -3, max: 25 }), fc.integer({ min: 1, max: 25 }), time, time)
    .map(([first, length, from, to]) => ({
      start: `${dateOf(start + first * DAY)}T${from}`,
      end: `${dateOf(start + (first + length) * DAY)}T${to}`,
    }));
  const windows = (freq) =>
    fc.option(
      fc.array(fc.oneof({ arbitrary: window, weight: 3 }, stretch, fc.constant({ calendar: 'work' })), {
        minLength: 1,
        maxLength: 4,
      }),
      {
        nil: undefined,
        freq,
      },
    );
  const rule = fc.record({
    during: windows(5),
    outside: windows(2),
    minutes: fc.constantFrom(undefined, 9_000, 30_000),
  });
  await fc.assert(
    fc.property(
      fc.array(rule, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('Europe/London', 'Pacific/Kiritimati', 'America/Havana'),
      fc.array(stretch, { maxLength: 3 }),
      (rules, timeZone, work) => {
        const strategies = rules.map((each, index) => ({ ...each, name: `r${index}`, strategy: 'silent' }));
        const phone = new Phone({ timeZone, strategies }, { clock: () => start, calendars: { work } });
        const [first, next] = phone.forecast({ days: 31 });
        const { enabled, until } = phone.quiet;
        expect(enabled).toBe(first.alert === 'silent');
        if (enabled) expect(until !== null && until < dateOf(start + 31 * DAY) ? until : undefined).toBe(next?.start);
      },
    ),
    { seed: 14, numRuns: 500 },
  );
});
