// Works out the instances of a series, with those that were moved, changed or taken out.
import type { Stretch } from '../core/time/stretches.js';
import { DAY } from '../core/time/time.js';
import type { Event, Instance, Replaced } from './event.js';
import type { Recurrence } from './recurrence.js';
import { readingIn, type Time } from './times.js';

/** An event that stands in for one instance of a series, or for that and all later ones. */
export interface Override extends Replaced {
  /** What takes the instance's place. Undefined if that does not count, as when it was cancelled. */
  replacement: Instance | undefined;
}

export interface Series {
  event: Event;
  /** Whether the instances that were not changed count. */
  counts: boolean;
  overrides: Override[];
}

/** The instances that count and may lie within the range. */
export function instancesOf({ event, counts, overrides }: Series, range: Stretch): Instance[] {
  const { start } = event;
  const excluded = new Starts(start, event.excluded);
  const replaced = new Starts(
    start,
    overrides.map((override) => override.start),
  );
  const changed = overrides.flatMap((override) => (excluded.has(override.start) ? [] : (override.replacement ?? [])));

  const futureChanges = overrides
    .filter(({ andFuture }) => andFuture)
    .map(({ start: original, replacement }) => ({ from: readingIn(start.zone, original), replacement }))
    .sort((a, b) => a.from - b.from);
  if (!counts && !futureChanges.some(({ replacement }) => replacement)) return changed;

  // An instance that starts outside the range may reach into it, or be moved there. No zone is over a day from UTC.
  const lengths = [event, ...changed].map(({ length }) => length.onClock + length.exact);
  const shifts = futureChanges.map(({ from, replacement }) =>
    replacement ? Math.abs(readingIn(start.zone, replacement.start) - from) : 0,
  );
  const margin = DAY + largest(shifts);
  const regular = regularInstances(event, range[0] - margin - largest(lengths), range[1] + margin);

  const unchanged = regular.filter((instance) => !excluded.has(instance.start) && !replaced.has(instance.start));
  const moved = unchanged.flatMap((instance) => {
    const reading = readingIn(start.zone, instance.start);
    const change = futureChanges.findLast(({ from }) => from <= reading);
    if (!change) return counts ? instance : [];
    if (!change.replacement) return [];
    const first = change.replacement.start;
    return { start: { ...first, reading: first.reading + reading - change.from }, length: change.replacement.length };
  });
  return [...moved, ...changed];
}

const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

/** The instances as the series' own rules and dates give them. */
function regularInstances(
  { start, length, rules, exclusionRules, added }: Event,
  first: number,
  last: number,
): Instance[] {
  const readingsOf = (all: Recurrence[]): number[] =>
    all.flatMap((rule) => rule.between(Math.max(first, start.reading), last));
  const readings = new Set(readingsOf(rules));
  // The start is an instance even if no rule gives it, unless the series was ended before it began.
  if (rules.length === 0 || rules.some(({ until }) => until >= start.reading)) readings.add(start.reading);
  for (const reading of readingsOf(exclusionRules)) readings.delete(reading);
  return [...[...readings].map((reading) => ({ start: { ...start, reading }, length })), ...added];
}

/** Some starts of one series. Files name them in any zone, and by date or by time whichever the series has. */
class Starts {
  readonly #series: Time;
  readonly #readings = new Set<number>();
  readonly #days = new Set<number>();

  constructor(seriesStart: Time, starts: Time[]) {
    this.#series = seriesStart;
    for (const start of starts) {
      if (start.isDate || seriesStart.isDate) this.#days.add(this.#dayOf(start));
      else this.#readings.add(readingIn(seriesStart.zone, start));
    }
  }

  has(start: Time): boolean {
    return this.#readings.has(readingIn(this.#series.zone, start)) || this.#days.has(this.#dayOf(start));
  }

  #dayOf(start: Time): number {
    return Math.floor(readingIn(this.#series.zone, start) / DAY);
  }
}
