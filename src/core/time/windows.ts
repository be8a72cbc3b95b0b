import { field, InputError, items, quote } from '../input/errors.js';
import type { Window } from '../input/schemas.js';
import { DAY, DAY_MINUTES, isDate, MINUTE } from './time.js';
import type { Zone } from './zones.js';

export const DAY_NAMES = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
export const DAYS = DAY_NAMES.map((name) => name.slice(0, 3).toLowerCase());

/** A window as numbers: it opens `from` minutes into each chosen day and stays open for `length` minutes. */
export interface Period {
  from: number;
  length: number;
  /** One bit for each day of the week, from Monday. */
  weekdays: number;
  /** Its dates. For a yearly window, those of the first occurrence that has not ended before `day`. */
  datesAt(day: number): Dates;
}

/** Days since 1970, inclusive. */
export interface Dates {
  first: number;
  last: number;
}

const isYearly = (date: string | undefined): boolean => date?.length === 5;

// Day 0, 1 January 1970, was a Thursday.
export const hasDay = (weekdays: number, day: number): boolean => ((weekdays >> ((day + 10) % 7)) & 1) === 1;

export function compileWindow({ days = DAYS, from = '00:00', to = '00:00', startDate, endDate }: Window): Period {
  const minutes = (time: string): number => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
  return {
    from: minutes(from),
    length: (minutes(to) - minutes(from) + DAY_MINUTES) % DAY_MINUTES || DAY_MINUTES,
    weekdays: days.reduce((bits, day) => bits | (1 << DAYS.indexOf(day)), 0),
    datesAt: startDate && endDate && isYearly(startDate) ? everyYear(startDate, endDate) : once(startDate, endDate),
  };
}

function once(start: string | undefined, end: string | undefined): Period['datesAt'] {
  const dates = { first: start ? Date.parse(start) / DAY : -Infinity, last: end ? Date.parse(end) / DAY : Infinity };
  return () => dates;
}

function everyYear(start: string, end: string): Period['datesAt'] {
  const dayOf = (year: number, date: string): number =>
    Date.UTC(year, Number(date.slice(0, 2)) - 1, Number(date.slice(3))) / DAY;
  // Without a 29 February, a range starts on 1 March or ends on the 28th.
  const lastIn = (year: number): number => (end === '02-29' ? dayOf(year, '03-00') : dayOf(year, end));
  let known = { first: 0, last: -Infinity, after: 0 };
  return (day) => {
    if (day > known.last || day <= known.after) {
      let year = new Date(day * DAY).getUTCFullYear();
      if (lastIn(year) < day) year++;
      known = { first: dayOf(end < start ? year - 1 : year, start), last: lastIn(year), after: lastIn(year - 1) };
    }
    return known;
  };
}

/** Goes by what the local clock reads, which settles both daylight-saving changes. */
export function isInside(periods: Period[], zone: Zone, at: number): boolean {
  const minute = Math.floor(at / MINUTE);
  const local = minute + zone(minute);
  return periods.some(({ from, length, weekdays, datesAt }) => {
    const startDay = Math.floor((local - from) / DAY_MINUTES);
    const elapsed = local - from - startDay * DAY_MINUTES;
    if (elapsed >= length || !hasDay(weekdays, startDay)) return false;
    const { first, last } = datesAt(startDay);
    return startDay >= first && startDay <= last;
  });
}

export function readWindow({ days, from, to, startDate, endDate }: Window): Window {
  if ((from === undefined) !== (to === undefined)) {
    throw new InputError('Give both "from" and "to", or neither for the whole day.', from ? '/to' : '/from');
  }
  const window = {
    days: items('days', days, readDay),
    from: field('from', () => readTime(from, '23:59')),
    to: field('to', () => readTime(to, '24:00')),
    startDate: field('startDate', () => readDate(startDate)),
    endDate: field('endDate', () => readDate(endDate)),
  };
  if (isYearly(startDate) !== isYearly(endDate)) {
    throw new InputError(
      'A window for every year needs "startDate" and "endDate", both as MM-DD.',
      isYearly(startDate) ? '/endDate' : '/startDate',
    );
  }
  if (startDate && endDate && !isYearly(startDate) && endDate < startDate) {
    throw new InputError(`The end date ${endDate} is before the start date ${startDate}.`, '/endDate');
  }
  return window;
}

function readDay(text: string): string {
  const name = text.trim().toLowerCase();
  const day = name.length >= 3 && DAYS[DAY_NAMES.findIndex((full) => full.toLowerCase().startsWith(name))];
  if (!day) throw new InputError(`Unknown day ${quote(text)}. Use one of: ${DAYS.join(', ')}.`);
  return day;
}

function readTime(text: string | undefined, latest: string): string | undefined {
  if (text === undefined) return undefined;
  const time = /^(\d?\d:[0-5]\d)(:00)?$/.exec(text.trim())?.[1]?.padStart(5, '0');
  if (time && time <= latest) return time;
  throw new InputError(`${quote(text)} is not a time of day. Write HH:MM, from 00:00 to ${latest}.`);
}

function readDate(text: string | undefined): string | undefined {
  if (text === undefined || isDate(isYearly(text) ? `2000-${text}` : text)) return text;
  throw new InputError(`${quote(text)} is not a date on the calendar. Write YYYY-MM-DD, or MM-DD for every year.`);
}
