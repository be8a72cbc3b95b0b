// Dates, times and durations as iCalendar writes them.
import { quote } from '../core/input/errors.js';
import { whenClockReads } from '../core/time/instants.js';
import { DAY, isDate, MINUTE, toMilliseconds } from '../core/time/time.js';
import { offsetAt, type Zone } from '../core/time/zones.js';

/** One event cannot be read. The rest of the calendar can. */
export class UnreadableEvent extends Error {}

export const UTC: Zone = () => 0;

export interface Time {
  /** What the clock reads, in milliseconds, counted as if it showed UTC. */
  reading: number;
  /** Whose clock that is. Undefined for a date or a time with no zone, which are on the phone's clock. */
  zone: Zone | undefined;
  isDate: boolean;
  /** It is the start of a series that was written in UTC, and has been put on the calendar's clock. */
  wasUtc?: boolean;
}

export const timeOfDay = (reading: number): number => reading - Math.floor(reading / DAY) * DAY;

/** An event may last some time on the clock, which a change of the clock stretches, and some exact time after that. */
export interface Length {
  onClock: number;
  exact: number;
}

const DATE_TIME = /^(\d{4})-?(\d\d)-?(\d\d)(?:T([01]\d|2[0-4]):?([0-5]\d):?([0-5]\d|60)?(?:\.\d+)?)?(Z)?$/i;
const DURATION = /^([+-]?)P(?=.*\d)(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/i;

/** `zoneIfLocal` is asked only for a time of day that does not end in Z. */
export function parseTime(text: string, zoneIfLocal: () => Zone | undefined = () => undefined): Time {
  const [, year, month, day, hours, minutes, seconds, utc] = DATE_TIME.exec(text.trim()) ?? [];
  const date = `${year}-${month}-${day}`;
  if (!isDate(date)) throw new UnreadableEvent(`${quote(text.slice(0, 24))} is not a date`);
  const midnight = Date.parse(date);
  if (hours === undefined) return { reading: midnight, zone: undefined, isDate: true };
  const reading = midnight + toMilliseconds(hours, minutes, seconds);
  return { reading, zone: utc ? UTC : zoneIfLocal(), isDate: false };
}

export function parseDuration(text: string): Length {
  const [whole, sign, weeks = 0, days = 0, hours, minutes, seconds] = DURATION.exec(text.trim()) ?? [];
  if (!whole) throw new UnreadableEvent(`${quote(text.slice(0, 24))} is not a duration`);
  if (sign === '-') throw new UnreadableEvent('it ends before it starts');
  return {
    onClock: (Number(weeks) * 7 + Number(days)) * DAY,
    exact: toMilliseconds(hours, minutes, seconds),
  };
}

/** With no zone, the reading stays as it is. */
export function instantOf(reading: number, zone: Zone | undefined): number {
  if (!zone) return reading;
  const instant = whenClockReads(reading, zone);
  const wasSkipped = instant + offsetAt(instant, zone) !== reading;
  // RFC 5545 reads a time that the clock skips with the offset from before the gap, so 02:30 is 03:30.
  return wasSkipped ? reading - offsetAt(instant - MINUTE, zone) : instant;
}

/** What another zone's clock reads at this time. Where either has no zone, the reading is taken as it is. */
export function readingIn(zone: Zone | undefined, time: Time): number {
  if (!zone || !time.zone || zone === time.zone) return time.reading;
  const instant = instantOf(time.reading, time.zone);
  return instant + offsetAt(instant, zone);
}

export function lengthBetween(start: Time, end: Time): Length {
  // On one clock, a weekly shift keeps its times through a change of the clock. A flight between zones keeps its length.
  const isOneClock = !start.zone || !end.zone || start.zone === end.zone;
  const length = isOneClock
    ? { onClock: end.reading - start.reading, exact: 0 }
    : { onClock: 0, exact: instantOf(end.reading, end.zone) - instantOf(start.reading, start.zone) };
  if (length.onClock + length.exact < 0) throw new UnreadableEvent('it ends before it starts');
  return length;
}
