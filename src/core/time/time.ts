export const MINUTE = 60_000;
export const DAY_MINUTES = 1_440;
export const DAY = DAY_MINUTES * MINUTE;
/** From the year 10000 on, an instant cannot be written with four digits. */
export const END_OF_TIME = Date.UTC(10_000, 0);

/** The time in milliseconds since 1970, as `Date.now` gives it. */
export type Clock = () => number;

// The last result is kept, because under load many calls share a millisecond.
let last = { at: 0, text: new Date(0).toISOString() };

export function iso(at: number): string {
  if (at !== last.at) last = { at, text: new Date(at).toISOString() };
  return last.text;
}

export const isoOrNull = (at: number | null | undefined): string | null => (typeof at === 'number' ? iso(at) : null);

/** Whether the calendar has this day. `Date` by itself would turn 30 February into 2 March. */
export function isDate(text: string): boolean {
  const midnight = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  return !Number.isNaN(midnight) && iso(midnight).startsWith(text);
}

type Digits = string | number | undefined;

/** Adds up hours, minutes and seconds as a regular expression captured them. A missing one counts as 0. */
export const toMilliseconds = (hours: Digits = 0, minutes: Digits = 0, seconds: Digits = 0): number =>
  (Number(hours) * 60 + Number(minutes)) * MINUTE + Number(seconds) * 1_000;
