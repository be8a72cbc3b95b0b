import { InputError, quote } from '../input/errors.js';
import { DAY_MINUTES, MINUTE } from './time.js';

/** Minutes ahead of UTC during a minute, both counted since 1970. */
export type Zone = (minute: number) => number;

const MAX_DAYS_KEPT = 4_000;

const zones = new Map<string, Zone>();

export function readTimeZone(text: string): string {
  const name = text.trim();
  // Intl also takes offsets and abbreviations, and reads BST as Bangladesh.
  const known = /^(utc|gmt|[a-z][\w/+-]{3,})$/i.test(name) && canonical(name);
  if (!known) throw new InputError(`Unknown time zone ${quote(text)}. Use an IANA name such as America/New_York.`);
  if (known.toLowerCase() === name.toLowerCase()) return known;
  // Intl would hand back an older alias, Europe/Kiev for Europe/Kyiv, so keep the name that was given.
  return name === name.toLowerCase() ? name.replace(/(?<![a-z])[a-z]/g, (first) => first.toUpperCase()) : name;
}

function canonical(timeZone: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

/** The zone of a phone or a policy, if it has one. */
export const zoneOf = ({ timeZone }: { timeZone: string | null }): Zone | undefined =>
  timeZone ? zoneNamed(timeZone) : undefined;

export function zoneNamed(timeZone: string): Zone {
  const key = timeZone.toLowerCase();
  const zone = zones.get(key) ?? createZone(timeZone);
  zones.set(key, zone);
  return zone;
}

/** The zone of a name as people write it, or undefined if `readTimeZone` would refuse that name. */
export function knownZone(text: string): Zone | undefined {
  try {
    return zoneNamed(readTimeZone(text));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function createZone(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  function askIntl(minute: number): number {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(minute * MINUTE)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  }

  // Intl is slow, and a calendar asks about 100,000 instants. So it is asked once for the start of each day.
  const offsetsByDay = new Map<number, number>();
  function offsetAtStartOf(day: number): number {
    const known = offsetsByDay.get(day);
    if (known !== undefined) return known;
    if (offsetsByDay.size >= MAX_DAYS_KEPT) offsetsByDay.clear();
    const offset = askIntl(day * DAY_MINUTES);
    offsetsByDay.set(day, offset);
    return offset;
  }

  return (minute) => {
    const day = Math.floor(minute / DAY_MINUTES);
    const offset = offsetAtStartOf(day);
    const changesThatDay = offset !== offsetAtStartOf(day + 1);
    return changesThatDay ? askIntl(minute) : offset;
  };
}

/** The first minute with the new offset, given one minute before a change of the clock and one after it. */
export function minuteOfChange(zone: Zone, minuteBefore: number, minuteAfter: number): number {
  const oldOffset = zone(minuteBefore);
  let before = minuteBefore;
  let after = minuteAfter;
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (zone(middle) === oldOffset) before = middle;
    else after = middle;
  }
  return after;
}

/** How many milliseconds a zone's clock is ahead of UTC at an instant. */
export const offsetAt = (instant: number, zone: Zone): number => zone(Math.floor(instant / MINUTE)) * MINUTE;
