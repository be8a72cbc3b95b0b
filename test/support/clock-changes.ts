// The oracle for times on a phone's own clock is Intl's reading of that clock, each quarter of an hour.
import * as fc from 'fast-check';

const MINUTE = 60_000;
export const iso = (at) => new Date(at).toISOString();

// Each is midnight UTC before a change of the clock. Lord Howe's is half an hour, and Havana's is at midnight.
const CHANGES = [
  ['America/New_York', '2030-03-10'],
  ['America/New_York', '2030-11-03'],
  ['Australia/Lord_Howe', '2030-04-06'],
  ['Australia/Lord_Howe', '2030-10-05'],
  ['America/Havana', '2030-03-10'],
  ['America/Havana', '2030-11-03'],
  ['Europe/London', '2030-03-31'],
].map(([timeZone, date]) => {
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  const instants = Array.from({ length: 4 * 96 }, (_, quarter) => Date.parse(date) + (quarter - 96) * 15 * MINUTE);
  const readings = instants.map((at) => ({ at, text: format.format(at).replace(' ', 'T') }));
  return { timeZone, date, readings };
});

export const change = fc.constantFrom(...CHANGES);
/** A quarter of an hour on the clock, on the day of the change or near it. */
export const quarter = fc.oneof(fc.integer({ min: -4, max: 16 }), fc.integer({ min: 92, max: 112 }));
export const readingOf = (date, quarters) => iso(Date.parse(date) + quarters * 15 * MINUTE).slice(0, 16);
export const firstReaching = (readings, text) => readings.find((reading) => reading.text >= text).at;
