// Times on the page are on the phone's clock, wherever the browser is.

export const DAY = 86_400_000;

export const browserZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

/** Whether a time names an instant. One without an offset is a reading of the phone's clock. */
export const isInstant = (time: string): boolean => time.endsWith('Z');

export const isAhead = (instant: string | null): boolean => instant !== null && Date.parse(instant) > Date.now();

/** What the zone's clock reads at an instant, as milliseconds on a clock that never changes. */
export function toWall(at: number, timeZone: string): number {
  // Swedish dates are written as ISO 8601.
  return Date.parse(`${new Date(at).toLocaleString('sv', { timeZone }).replace(' ', 'T')}Z`);
}

export function fromWall(wall: number, zone: string): number {
  const guess = wall - (toWall(wall, zone) - wall);
  const better = wall - (toWall(guess, zone) - guess);
  // In the hour that a clock change skips, take the time after it.
  return toWall(better, zone) === wall ? better : Math.max(guess, better);
}

/** A time as a date-and-time field holds it, such as 2030-01-15T07:00. */
export function toReading(time: string, zone: string): string {
  if (!isInstant(time)) return time;
  if (Date.parse(time) < 0) return time.slice(0, 16);
  return new Date(toWall(Date.parse(time), zone)).toISOString().replace(/(:00)?\.000Z$/, '');
}

export function toInstant(reading: string, zone: string): string {
  const wall = Date.parse(`${reading}Z`);
  // While a year is being typed, it passes through 0002 and 0020, which the conversion cannot read.
  return new Date(wall < 0 ? wall : fromWall(wall, zone)).toISOString();
}

/** The browser chooses the style of a field for a time, so the page's own words follow it. */
const HAS_AM_AND_PM = new Intl.DateTimeFormat(undefined, { hour: 'numeric' }).resolvedOptions().hour12;

/** A time of day such as 22:00, in the browser's style. */
export function showClock(time: string): string {
  const [, hours, rest] = /^(\d\d)(:.*)/.exec(time) ?? [];
  if (!HAS_AM_AND_PM || !hours) return time;
  return `${`${Number(hours) % 12 || 12}`.padStart(2, '0')}${rest} ${Number(hours) % 24 < 12 ? 'AM' : 'PM'}`;
}

/** Such as "Tue 15 Jan, 07:00". The year is added if it is far away. */
export function showTime(time: string, zone: string): string {
  const at = new Date(isInstant(time) ? time : `${time}Z`);
  const distance = Math.abs(at.getTime() - Date.now());
  const text = at.toLocaleString('en-GB', {
    timeZone: isInstant(time) ? zone : 'UTC',
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    year: distance > 180 * DAY ? 'numeric' : undefined,
    hour: '2-digit',
    minute: '2-digit',
  });
  return text.replace(/\d\d:\d\d/, showClock);
}

export const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

/** A date such as 12-24 comes every year. */
export const isYearly = (date: string | undefined): boolean => date?.length === 5;

/** The next instant at which the zone's clock reads a time such as 07:00. */
export function nextTimeOfDay(time: string, zone: string): string {
  const now = toWall(Date.now(), zone);
  const today = Math.floor(now / DAY) * DAY + Date.parse(`1970-01-01T${time}Z`);
  return new Date(fromWall(today > now ? today : today + DAY, zone)).toISOString();
}
