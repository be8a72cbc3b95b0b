import { InputError, quote } from '../input/errors.js';
import { MINUTE } from './time.js';

/** Minutes ahead of UTC during a minute, both counted since 1970. */
export type Zone = (minute: number) => number;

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

function createZone(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  // Nearly every call asks about the same minute as the one before it.
  let lastMinute = Number.NaN;
  let offset = 0;
  return (minute) => {
    if (minute !== lastMinute) {
      const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(minute * MINUTE)) ?? [];
      offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
      lastMinute = minute;
    }
    return offset;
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
