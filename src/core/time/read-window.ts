// Turns the windows that users write into those that are stored, or says what is wrong with them.
import { field, InputError, items, quote } from '../input/errors.js';
import type { Window } from '../input/schemas.js';
import { type CalendarsByName, requireCalendar } from './calendar.js';
import { parseDateTime, toInstant, toText } from './instants.js';
import { isDate } from './time.js';
import { DAY_NAMES, DAYS, isYearly } from './windows.js';
import type { Zone } from './zones.js';

const NOT_BOTH =
  'For only some of that time, keep this window in "during" and put the other times in "outside". A second window in "during" would mean "or".';

export function readWindow({ calendar, ...window }: Window, zone: Zone, calendars: CalendarsByName): Window {
  if (calendar !== undefined) {
    refuseOthers(window, 'A window with "calendar" follows its events');
    field('calendar', () => requireCalendar(calendars, calendar));
    return { calendar };
  }
  return window.start === undefined && window.end === undefined ? readDaily(window) : readStretch(window, zone);
}

function readStretch({ start, end, ...others }: Window, zone: Zone): Window {
  refuseOthers(others, 'A window with "start" and "end" is one unbroken stretch');
  if (start === undefined || end === undefined)
    throw new InputError('Give both "start" and "end".', start === undefined ? '/start' : '/end');
  const first = field('start', () => parseDateTime(start));
  const last = field('end', () => parseDateTime(end));
  const isInOrder =
    first.isLocal === last.isLocal ? first.value < last.value : toInstant(first, zone) < toInstant(last, zone);
  if (!isInOrder) throw new InputError(`The end ${quote(end)} is not after the start ${quote(start)}.`, '/end');
  // A time on the phone's clock stays one, so that it follows a change of the phone's zone.
  return { start: toText(first), end: toText(last) };
}

function refuseOthers(others: Window, what: string): void {
  const [key] = Object.entries(others).find(([, value]) => value !== undefined) ?? [];
  if (key) throw new InputError(`${what}, and takes no "${key}". ${NOT_BOTH}`, `/${key}`);
}

function readDaily({ days, from, to, startDate, endDate }: Window): Window {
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
  const advice = /^\d{4}-/.test(text) ? ' For one stretch from a date to a date, use "start" and "end".' : '';
  throw new InputError(`${quote(text)} is not a time of day. Write HH:MM, from 00:00 to ${latest}.${advice}`);
}

function readDate(text: string | undefined): string | undefined {
  if (text === undefined || isDate(isYearly(text) ? `2000-${text}` : text)) return text;
  throw new InputError(`${quote(text)} is not a date on the calendar. Write YYYY-MM-DD, or MM-DD for every year.`);
}
