import type { Calendar } from '../time/calendar.js';
import { DAY, iso } from '../time/time.js';
import type { Zone } from '../time/zones.js';

const NOTICE = 30 * DAY;

/** What is wrong with a calendar and how to mend it, as the end of a sentence about it. Undefined if all is well. */
export function troubleWith(calendar: Calendar | undefined, zone: Zone, now: number): string | undefined {
  if (!calendar) return 'is missing. Add it again';
  const { events, coversUntil = Infinity, fetchedAt } = calendar;
  const isFeed = fetchedAt !== undefined;
  if (isFeed && now - fetchedAt >= DAY)
    return `has not been fetched since ${iso(fetchedAt)}. Read the calendar to see why, and check its address`;

  const { lastEnd } = events.inZone(zone);
  if (lastEnd <= now) return 'has no event ahead. Add events or send a newer file, and check which events count';
  // A feed brings its new events by itself.
  if (isFeed) return undefined;
  const end = Math.min(lastEnd, coversUntil);
  return end - now <= NOTICE ? `runs out at ${iso(end)}. Send a newer file, or subscribe to a feed` : undefined;
}
