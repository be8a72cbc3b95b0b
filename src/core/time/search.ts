// Searches time for an instant at which some schedules are on and others are off. That may be years away or never, so
// whole runs of days are passed over at once, wherever a look at the windows proves that they hold no such instant.
import type { Schedule } from './schedule.js';
import { DAY, DAY_MINUTES, END_OF_TIME } from './time.js';
import { boundaries, periodsOf } from './timeline.js';
import { type Dates, hasDay, type Period } from './windows.js';

const LAST_DAY = END_OF_TIME / DAY;
const WHOLE_DAY = (1n << BigInt(DAY_MINUTES)) - 1n;

// A search has a budget, in units of about what it costs to check one window. The whole budget takes about 10 ms, and
// only hundreds of windows that together cover years can use it up.
const BUDGET = 3_200_000;
const MASK_COST = 40;
const STEP_COST = 1_000;

/** Local days, counted since 1970. */
interface Days {
  first: number;
  count: number;
}

/** One bit for each minute of a day, for each of the first seven days of a run. The later days repeat them. */
type Masks = bigint[];

/** The instant that was found. A search that runs out of budget knows nothing. */
export type Found = number | 'never' | 'gave up';

interface Wanted {
  /** This one must be on, if it is given. */
  on?: Schedule;
  /** These must all be off. */
  off: readonly Schedule[];
}

/** The first such instant from `now` on. All the schedules that have daily windows must share one zone. */
export function firstInstant(wanted: Wanted, now: number, shareOfBudget = 1): Found {
  return new Search(wanted, shareOfBudget).run(now);
}

/** The first instant from `now` on at which none of the schedules is on. Null if there is none, or the search gave up. */
export function endOf(schedules: readonly Schedule[], now: number, shareOfBudget = 1): number | null {
  const found = firstInstant({ off: schedules }, now, shareOfBudget);
  return typeof found === 'number' ? found : null;
}

class Search {
  readonly #wanted: Wanted;
  readonly #all: readonly Schedule[];
  readonly #windowCount: number;
  #budget: number;

  constructor(wanted: Wanted, shareOfBudget: number) {
    this.#wanted = wanted;
    this.#all = wanted.on ? [wanted.on, ...wanted.off] : wanted.off;
    this.#windowCount = periodsOf(this.#all).length;
    this.#budget = BUDGET * shareOfBudget;
  }

  run(now: number): Found {
    const { on, off } = this.#wanted;
    const next = boundaries(this.#all);
    let at = now;
    const days: Days = { first: Math.floor(now / DAY) - 1, count: 1 };
    while (days.first < LAST_DAY) {
      if (this.#budget <= 0) return 'gave up';
      if (this.#canPassOver(days)) {
        days.first += days.count;
        days.count *= 2;
      } else if (days.count > 1) {
        days.count /= 2;
      } else {
        // This one day is in doubt. Only stepping through it is exact, since a change of the clock can hide a gap.
        const [start, end] = instantsAround(days);
        for (at = Math.max(at, start); at < end; at = next(at)) {
          if (!on?.whyOff(at) && off.every((schedule) => schedule.whyOff(at))) return at;
          this.#budget -= STEP_COST + this.#windowCount;
        }
        days.first++;
      }
    }
    return 'never';
  }

  /** True only if every minute of these days is surely not one that is wanted. */
  #canPassOver(days: Days): boolean {
    const { on, off } = this.#wanted;
    this.#budget -= this.#windowCount;
    let possible = on ? this.#perhapsOn(on, days) : always(days);
    for (const schedule of off) possible = without(possible, this.#surelyOn(schedule, days));
    return possible.every((mask) => mask === 0n);
  }

  #perhapsOn({ enabled, until, snoozedUntil, during, outside }: Schedule, days: Days): Masks {
    const [start, end] = instantsAround(days);
    if (!enabled || snoozedUntil >= end || until <= start) return never(days);
    if (outside?.stretches.some((each) => each.covers(start, end))) return never(days);
    const mayOpenAnyTime = !during || during.stretches.some((each) => each.touches(start, end));
    const open = mayOpenAnyTime ? always(days) : this.#minutesOf(during.periods, days, holdsAny);
    return without(open, this.#minutesOf(outside?.periods ?? [], days, holdsAll));
  }

  /** This relies on nothing that starts or ends among the days. */
  #surelyOn({ enabled, until, snoozedUntil, during, outside }: Schedule, days: Days): Masks {
    const [start, end] = instantsAround(days);
    if (!enabled || snoozedUntil > start || until < end) return never(days);
    if (outside?.stretches.some((each) => each.touches(start, end))) return never(days);
    const isAlwaysOpen = !during || during.stretches.some((each) => each.covers(start, end));
    const open = isAlwaysOpen ? always(days) : this.#minutesOf(during.periods, days, holdsAll);
    return without(open, this.#minutesOf(outside?.periods ?? [], days, holdsAny));
  }

  /** The minutes that these windows cover, counting only those whose dates pass the test. */
  #minutesOf(periods: Period[], days: Days, datesCount: (dates: Dates, days: Days) => boolean): Masks {
    const masks = never(days);
    this.#budget -= MASK_COST * masks.length;
    // A window belongs to the day it starts on, and may run into the next.
    for (const daysBack of [0, 1]) {
      const startDays = { first: days.first - daysBack, count: days.count };
      for (const { from, length, weekdays, datesAt } of periods) {
        const reachesThatFar = from + length > daysBack * DAY_MINUTES;
        if (!reachesThatFar || !datesCount(datesAt(startDays.first), startDays)) continue;
        const minutes = (((1n << BigInt(length)) - 1n) << BigInt(from - daysBack * DAY_MINUTES)) & WHOLE_DAY;
        for (const [index, mask] of masks.entries()) {
          if (hasDay(weekdays, startDays.first + index)) masks[index] = mask | minutes;
        }
        this.#budget -= MASK_COST * (3 + masks.length);
      }
    }
    return masks;
  }
}

/** In any zone, the local days lie between these two instants. */
const instantsAround = ({ first, count }: Days): [number, number] => [(first - 1) * DAY, (first + count + 1) * DAY];

const holdsAll = (dates: Dates, { first, count }: Days): boolean =>
  dates.first <= first && dates.last >= first + count - 1;
const holdsAny = (dates: Dates, { first, count }: Days): boolean => dates.first < first + count && dates.last >= first;

const never = ({ count }: Days): Masks => Array(Math.min(count, 7)).fill(0n);
const always = ({ count }: Days): Masks => Array(Math.min(count, 7)).fill(WHOLE_DAY);
const without = (a: Masks, b: Masks): Masks => a.map((mask, index) => mask & ~(b[index] ?? 0n));
