// Finds the instants at which a stack can change, so that nothing is sampled and no timer is needed.
import type { Schedule } from './schedule.js';
import { DAY, DAY_MINUTES, MINUTE } from './time.js';
import type { Period } from './windows.js';
import type { Zone } from './zones.js';

// Two weeks show a whole weekly pattern even if a clock change hides part of one. The rest is slack for zones.
const PATTERN_LENGTH = 18 * DAY;
// Only reached by hundreds of windows that cover every minute for years. They count as never ending.
const MAX_STEPS = 50_000;

const ascending = (values: number[]): number[] => [...new Set(values)].filter(Number.isFinite).sort((a, b) => a - b);
const periodsOf = (schedules: readonly Schedule[]): Period[] =>
  schedules.flatMap(({ during = [], outside = [] }) => [...during, ...outside]);
const endsOf = (schedules: readonly Schedule[]): number[] =>
  schedules.flatMap(({ until, snoozedUntil }) => [until, snoozedUntil]);

/** Gives the next instant after `at` at which any schedule may turn on or off, or Infinity. */
export function boundaries(schedules: readonly Schedule[], more: number[] = []): (at: number) => number {
  const instants = ascending([...endsOf(schedules), ...more]);
  const marks = ascending(periodsOf(schedules).flatMap(({ from, length }) => [from, (from + length) % DAY_MINUTES]));
  const zone = schedules[0]?.zone;
  return (at) =>
    Math.min(instants.find((instant) => instant > at) ?? Infinity, zone ? nextMark(marks, zone, at) : Infinity);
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

/** The first instant after `now` at which `holds` stops being true of these schedules, or null if it never does. */
export function endOf(schedules: readonly Schedule[], now: number, holds: (at: number) => boolean): number | null {
  const next = boundaries(schedules);
  // Between dates a stack repeats weekly, so it is enough to look at the weeks after each date.
  const dates = periodsOf(schedules).flatMap(({ firstDay, lastDay }) => [firstDay * DAY, (lastDay + 1) * DAY]);
  const starts = ascending([now, ...[...dates, ...endsOf(schedules)].map((date) => date - DAY)]);
  let at = now;
  let steps = 0;
  for (const start of starts) {
    for (at = Math.max(at, start); at < start + PATTERN_LENGTH; at = next(at)) {
      if (!holds(at)) return at;
      if (++steps > MAX_STEPS) return null;
    }
  }
  return null;
}
