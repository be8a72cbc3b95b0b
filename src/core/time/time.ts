import { field, InputError, quote } from '../input/errors.js';

export const MINUTE = 60_000;
export const DAY_MINUTES = 1_440;
export const DAY = DAY_MINUTES * MINUTE;

/** The time in milliseconds since 1970, as `Date.now` gives it. */
export type Clock = () => number;

// Under load, many calls share a millisecond.
let last = { at: 0, text: new Date(0).toISOString() };

export function iso(at: number): string {
  if (at !== last.at) last = { at, text: new Date(at).toISOString() };
  return last.text;
}

export const isoOrNull = (at: number | null | undefined): string | null => (typeof at === 'number' ? iso(at) : null);

/** `Date` would turn 30 February into 2 March. */
export function isDate(text: string): boolean {
  const midnight = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  return !Number.isNaN(midnight) && iso(midnight).startsWith(text);
}

// A space before the offset is a plus that a query string or a form has decoded.
const INSTANT = /^(\d{4}-\d\d-\d\d)[T ]((?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?)(Z|[ +-]\d\d:?\d\d)?$/i;

function readInstant(text: string): number {
  const [, date = '', time, offset] = INSTANT.exec(text.trim()) ?? [];
  if (time && !offset) {
    throw new InputError(`${quote(text)} has no UTC offset. End it with Z or with an offset such as -05:00.`);
  }
  const at = isDate(date) ? Date.parse(`${date}T${time}${offset?.toUpperCase().replace(' ', '+')}`) : Number.NaN;
  if (at >= 0 && at < Date.UTC(10_000, 0)) return at;
  throw new InputError(`${quote(text)} is not a real instant. Write one like 2030-01-15T07:00:00Z, from 1970 on.`);
}

/** Reads a field that may be left out. */
export function instantIn(key: string, text: string | null | undefined): number | undefined {
  return text === undefined || text === null ? undefined : field(key, () => readInstant(text));
}
