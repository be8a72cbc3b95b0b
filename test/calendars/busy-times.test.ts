import { expect, test } from 'vitest';
import { BusyTimes } from '../../src/calendars/busy-times.js';
import { range } from '../support/range.js';

const HOUR = 3_600_000;
const hourly = (minute) =>
  range(40_000).map((hour) => ({
    start: { reading: hour * HOUR + minute * 60_000, zone: undefined, isDate: false },
    length: { onClock: 60_000, exact: 0 },
  }));

test('a hopeless file is given up long before its end, and one whose series overlap is not', () => {
  const [apart, together] = [new BusyTimes([0, Infinity]), new BusyTimes([0, Infinity])];
  expect(() => range(5).map((n) => apart.add(hourly(2 * n)))).toThrow(/160000 stretches of time or more/);
  for (const n of range(8)) together.add(hourly(n));
  expect([together.count < 200_000, together.join().local.length]).toEqual([true, 40_000]);
});
