// When schedules that are on now will all be off. That may be years away, so whole stretches of days are passed at once.
import type { Schedule } from './schedule.js';
import { DAY, DAY_MINUTES } from './time.js';
import { boundaries, periodsOf } from './timeline.js';
import { type Dates, hasDay, type Period } from './windows.js';

const LAST_DAY = Date.UTC(10_000, 0) / DAY;
const WHOLE_DAY = (1n << BigInt(DAY_MINUTES)) - 1n;
// In looks at a window; about 10 ms. Only hundreds of windows that together cover years reach it, and count as endless.
const MAX_WORK = 3_200_000;
const MASK_WORK = 40;
const STEP_WORK = 1_000;

/** The first instant from `now` on at which none of them is on, or null. They share one zone. `share` divides the work among several searches. */
export function endOf(schedules: readonly Schedule[], now: number, share = 1): number | null {
  const next = boundaries(schedules);
  const windows = periodsOf(schedules).length;
  let work = 0;

  /** One bit for each minute that these windows cover, on each of the first seven days. */
  function week(
    periods: Period[],
    day: number,
    span: number,
    counts: (dates: Dates, first: number) => boolean,
  ): bigint[] {
    const masks = Array<bigint>(Math.min(span, 7)).fill(0n);
    // A window belongs to the day it starts on, and may run into the next.
    for (const before of [0, 1]) {
      for (const { from, length, weekdays, datesAt } of periods) {
        if (from + length <= before * DAY_MINUTES || !counts(datesAt(day - before), day - before)) continue;
        const bits = (((1n << BigInt(length)) - 1n) << BigInt(from - before * DAY_MINUTES)) & WHOLE_DAY;
        masks.forEach((mask, index) => {
          if (hasDay(weekdays, day + index - before)) masks[index] = mask | bits;
        });
        work += MASK_WORK * (3 + masks.length);
      }
    }
    return masks;
  }

  /** True only if every minute of these local days is on. It relies on nothing that starts or ends among them. */
  function isCovered(day: number, span: number): boolean {
    const covered = Array<bigint>(Math.min(span, 7)).fill(0n);
    for (const { enabled, until, snoozedUntil, during, outside = [] } of schedules) {
      if (!enabled || snoozedUntil > (day - 1) * DAY || until < (day + span + 1) * DAY) continue;
      const on =
        during && week(during, day, span, ({ first, last }, start) => first <= start && last >= start + span - 1);
      const off = week(outside, day, span, ({ first, last }, start) => first < start + span && last >= start);
      covered.forEach((mask, index) => {
        covered[index] = mask | ((on?.[index] ?? WHOLE_DAY) & ~(off[index] ?? 0n));
      });
      work += MASK_WORK * 3 * covered.length;
    }
    work += windows;
    return covered.every((mask) => mask === WHOLE_DAY);
  }

  let at = now;
  let span = 1;
  for (let day = Math.floor(now / DAY) - 1; day < LAST_DAY && work < MAX_WORK * share; ) {
    if (isCovered(day, span)) {
      day += span;
      span *= 2;
    } else if (span > 1) span /= 2;
    else {
      // In any zone, this local day lies within these three. The clock decides, since a change of it can hide a gap.
      for (at = Math.max(at, (day - 1) * DAY); at < (day + 2) * DAY; at = next(at)) {
        if (schedules.every((schedule) => schedule.whyOff(at))) return at;
        work += STEP_WORK + windows;
      }
      day++;
    }
  }
  return null;
}
