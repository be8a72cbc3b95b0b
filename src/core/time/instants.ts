// Instants as people write them: with an offset, or as the phone's own clock shows them.
import { field, InputError, quote } from '../input/errors.js';
import { DAY, END_OF_TIME, isDate, iso, MINUTE, toMilliseconds } from './time.js';
import { minuteOfChange, offsetAt, type Zone } from './zones.js';

// A space before the offset is a plus that a query string or a form has decoded.
const DATE_TIME = /^(\d{4}-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?)(Z|[ +-]\d\d:?\d\d)?$/i;
const TIME_OF_DAY = /^(?:([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?|24:00)$/;

/** A date and a time. Where it has no offset, `value` is the reading of a clock, counted as if that showed UTC. */
export interface DateTime {
  value: number;
  isLocal: boolean;
}

export function parseDateTime(text: string): DateTime {
  const [, date = '', time, offset] = DATE_TIME.exec(text.trim()) ?? [];
  const suffix = offset?.toUpperCase().replace(' ', '+') ?? 'Z';
  const value = isDate(date) ? Date.parse(`${date}T${time}${suffix}`) : Number.NaN;
  if (value >= 0 && value < END_OF_TIME - (offset ? 0 : DAY)) return { value, isLocal: !offset };
  const examples = "2030-01-15T07:00 on the phone's clock, or 2030-01-15T07:00:00Z";
  throw new InputError(`${quote(text)} is not a real instant. Write a date from 1970 on and a time, like ${examples}.`);
}

export const toText = ({ value, isLocal }: DateTime): string =>
  isLocal ? iso(value).replace(/(:00)?\.000Z$|Z$/, '') : iso(value);

export const toInstant = ({ value, isLocal }: DateTime, zone: Zone): number =>
  isLocal ? whenClockReads(value, zone) : value;

/** Reads a field that may be left out. */
export function instantIn(key: string, text: string | null | undefined, zone: Zone | undefined): number | undefined {
  if (text === undefined || text === null) return undefined;
  return field(key, () => {
    const dateTime = parseDateTime(text);
    return dateTime.isLocal ? toInstant(dateTime, requireZone(zone, text)) : dateTime.value;
  });
}

export const isTimeOfDay = (text: string): boolean => TIME_OF_DAY.test(text.trim());

/** Reads when something ends. That may also be a time such as 07:00, which is the next time that the clock reads so. */
export function endIn(
  key: string,
  text: string | null | undefined,
  zone: Zone | undefined,
  now: number,
): number | undefined {
  const [whole, hours, minutes, seconds] = TIME_OF_DAY.exec(text?.trim() ?? '') ?? [];
  if (!whole && text && !/^\s*\d{4}-/.test(text)) {
    const advice = 'Write a time on the 24-hour clock, like 07:00, or a date and a time, like 2030-01-15T07:00.';
    throw new InputError(`${quote(text)} is not a real instant. ${advice}`, `/${key}`);
  }
  if (!whole) return instantIn(key, text, zone);
  const sinceMidnight = toMilliseconds(hours, minutes, seconds);
  return field(key, () => nextTimeOfDay(sinceMidnight, requireZone(zone, whole), now));
}

/** A reading that the clock repeats gives its first instant. One that the clock skips gives the moment after the gap. */
export function whenClockReads(reading: number, zone: Zone): number {
  return instantsReading(reading, zone)[0];
}

/** In order: one instant, or two where the clock is put back. */
function instantsReading(reading: number, zone: Zone): [number, ...number[]] {
  // No clock is changed twice within two days, so the reading has one of these two offsets.
  const offsetBefore = offsetAt(reading - DAY, zone);
  const offsetAfter = offsetAt(reading + DAY, zone);
  if (offsetBefore === offsetAfter) return [reading - offsetBefore];
  const [first, ...others] = [offsetBefore, offsetAfter]
    .filter((offset) => offsetAt(reading - offset, zone) === offset)
    .map((offset) => reading - offset);
  if (first !== undefined) return [first, ...others];
  const beforeGap = Math.floor((reading - offsetAfter) / MINUTE);
  const afterGap = Math.floor((reading - offsetBefore) / MINUTE);
  return [minuteOfChange(zone, beforeGap, afterGap) * MINUTE];
}

function nextTimeOfDay(sinceMidnight: number, zone: Zone, now: number): number {
  const today = Math.floor(now / DAY);
  // The local day may be one behind the day in UTC, or one ahead.
  const days = [today - 1, today, today + 1, today + 2];
  const instants = days.flatMap((day) => instantsReading(day * DAY + sinceMidnight, zone));
  return Math.min(...instants.filter((at) => at > now));
}

function requireZone(zone: Zone | undefined, text: string): Zone {
  if (zone) return zone;
  const cure = 'Set one, such as America/New_York, or write a whole instant with its offset, like 2030-01-15T07:00:00Z';
  throw new InputError(`${quote(text)} has no UTC offset, and there is no "timeZone". ${cure}.`);
}
