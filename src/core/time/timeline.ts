// Finds the instants at which a stack can change, so that nothing is sampled and no timer is needed.
import type { Schedule } from './schedule.js';
import { DAY_MINUTES, MINUTE } from './time.js';
import type { Period, Windows } from './windows.js';
import { minuteOfChange, type Zone } from './zones.js';

const ascending = (values: number[]): number[] => [...new Set(values)].filter(Number.isFinite).sort((a, b) => a - b);

const windowsOf = (schedules: readonly Schedule[]): Windows[] =>
  schedules.flatMap(({ during, outside }) => [during, outside]).filter((windows) => windows !== undefined);
export const periodsOf = (schedules: readonly Schedule[]): Period[] =>
  windowsOf(schedules).flatMap(({ periods }) => periods);

/** Gives the next instant after `at` at which any schedule may turn on or off, or Infinity. `more` are such instants too. */
export function boundaries(schedules: readonly Schedule[], more: number[] = []): (at: number) => number {
  const instants = ascending([...schedules.flatMap(({ until, snoozedUntil }) => [until, snoozedUntil]), ...more]);
  const stretches = [...new Set(windowsOf(schedules).flatMap((windows) => windows.stretches))];
  // A phone and its policies may each have a zone of their own.
  const zones = new Set(schedules.flatMap(({ zone }) => zone ?? []));
  const clocks = [...zones].map((zone) => {
    const periods = periodsOf(schedules.filter((schedule) => schedule.zone === zone));
    return { zone, minutes: ascending(periods.flatMap(({ from, length }) => [from, (from + length) % DAY_MINUTES])) };
  });
  return (at) =>
    Math.min(
      instants.find((instant) => instant > at) ?? Infinity,
      ...stretches.map((each) => each.nextEdge(at)),
      ...clocks.map(({ minutes, zone }) => nextReading(minutes, zone, at)),
    );
}

/** When the local clock next reads one of these minutes of the day, or jumps. */
function nextReading(minutesOfDay: number[], zone: Zone, at: number): number {
  const [firstOfDay] = minutesOfDay;
  if (firstOfDay === undefined) return Infinity;
  const now = Math.floor(at / MINUTE);
  const offset = zone(now);
  const local = (now + offset + DAY_MINUTES) % DAY_MINUTES;
  const next = now - local + (minutesOfDay.find((minute) => minute > local) ?? firstOfDay + DAY_MINUTES);
  return (zone(next) === offset ? next : minuteOfChange(zone, now, next)) * MINUTE;
}

/** A value, and the stretch of time for which it holds. */
export interface Run<T> {
  start: number;
  end: number;
  value: T;
}

interface Changing<T> {
  valueAt(at: number): T;
  isSame(a: T, b: T): boolean;
  /** The next instant at which the value may change. */
  next(at: number): number;
}

/** Parts a stretch of time into runs with one value each. It gives null for each step that ends no run. */
export function* runsOf<T>(
  { valueAt, isSame, next }: Changing<T>,
  start: number,
  end: number,
): Generator<Run<T> | null> {
  let run: Run<T> | null = null;
  for (let at = start; at < end; at = next(at)) {
    const value = valueAt(at);
    const goesOn: boolean = run !== null && isSame(run.value, value);
    yield run && !goesOn ? { ...run, end: at } : null;
    if (!goesOn) run = { start: at, end, value };
  }
  yield run;
}
