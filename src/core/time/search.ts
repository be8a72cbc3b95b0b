// Searches time for an instant at which some schedules are on and others are off. That may be years away or never, so
// whole runs of days are passed over at once, wherever a look at the windows proves that they hold no such instant.
import type { Schedule } from './schedule.js';
import { DAY, DAY_MINUTES } from './time.js';
import { boundaries, periodsOf } from './timeline.js';
import { type Dates, hasDay, type Period } from './windows.js';

const LAST_DAY = Date.UTC(10_000, 0) / DAY;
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

/** The first instant from `now` on at which none of the schedules is on, or null. They share one zone. */
export function endOf(schedules: readonly Schedule[], now: number, shareOfBudget = 1): number | null {
  const search = new Search(schedules, shareOfBudget);
  const found = search.firstGap(now);
  return typeof found === 'number' ? found : null;
}

class Search {
  readonly #schedules: readonly Schedule[];
  readonly #windowCount: number;
  #budget: number;

  constructor(schedules: readonly Schedule[], shareOfBudget: number) {
    this.#schedules = schedules;
    this.#windowCount = periodsOf(schedules).length;
    this.#budget = BUDGET * shareOfBudget;
  }

  firstGap(now: number): number | 'never' | 'gave up' {
    const next = boundaries(this.#schedules);
    let at = now;
    const days: Days = { first: Math.floor(now / DAY) - 1, count: 1 };
    while (days.first < LAST_DAY) {
      if (this.#budget <= 0) return 'gave up';
      if (this.#hasNoGap(days)) {
        days.first += days.count;
        days.count *= 2;
      } else if (days.count > 1) {
        days.count /= 2;
      } else {
        // This one day is in doubt. Only stepping through it is exact, since a change of the clock can hide a gap.
        const [start, end] = instantsAround(days);
        for (at = Math.max(at, start); at < end; at = next(at)) {
          if (this.#schedules.every((schedule) => schedule.whyOff(at))) return at;
          this.#budget -= STEP_COST + this.#windowCount;
        }
        days.first++;
      }
    }
    return 'never';
  }

  /** True only if some schedule is surely on in every minute of these days. */
  #hasNoGap(days: Days): boolean {
    this.#budget -= this.#windowCount;
    const covered = this.#schedules.map((schedule) => this.#surelyOn(schedule, days)).reduce(either, never(days));
    return covered.every((mask) => mask === WHOLE_DAY);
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
const either = (a: Masks, b: Masks): Masks => a.map((mask, index) => mask | (b[index] ?? 0n));
const without = (a: Masks, b: Masks): Masks => a.map((mask, index) => mask & ~(b[index] ?? 0n));
