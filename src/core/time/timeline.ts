// Finds the instants at which a stack can change, so that nothing is sampled and no timer is needed.
import type { Schedule } from './schedule.js';
import { DAY_MINUTES, MINUTE } from './time.js';
import type { Period } from './windows.js';
import type { Zone } from './zones.js';

const ascending = (values: number[]): number[] => [...new Set(values)].filter(Number.isFinite).sort((a, b) => a - b);
export const periodsOf = (schedules: readonly Schedule[]): Period[] =>
  schedules.flatMap(({ during = [], outside = [] }) => [...during, ...outside]);
const endsOf = (schedules: readonly Schedule[]): number[] =>
  schedules.flatMap(({ until, snoozedUntil }) => [until, snoozedUntil]);

/** Gives the next instant after `at` at which any schedule may turn on or off, or Infinity. */
export function boundaries(schedules: readonly Schedule[], more: number[] = []): (at: number) => number {
  const instants = ascending([...endsOf(schedules), ...more]);
  const clocks = [...new Set(schedules.map(({ zone }) => zone))].flatMap((zone) => {
    const periods = periodsOf(schedules.filter((schedule) => schedule.zone === zone));
    return zone
      ? { zone, marks: ascending(periods.flatMap(({ from, length }) => [from, (from + length) % DAY_MINUTES])) }
      : [];
  });
  return (at) =>
    Math.min(
      instants.find((instant) => instant > at) ?? Infinity,
      ...clocks.map(({ marks, zone }) => nextMark(marks, zone, at)),
    );
}

/** When the local clock next reads one of these minutes of the day, or jumps. */
function nextMark(marks: number[], zone: Zone, at: number): number {
  if (marks[0] === undefined) return Infinity;
  let before = Math.floor(at / MINUTE);
  const offset = zone(before);
  const local = (before + offset + DAY_MINUTES) % DAY_MINUTES;
  let after = before - local + (marks.find((mark) => mark > local) ?? marks[0] + DAY_MINUTES);
  if (zone(after) !== offset) {
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (zone(middle) === offset) before = middle;
      else after = middle;
    }
  }
  return after * MINUTE;
}
