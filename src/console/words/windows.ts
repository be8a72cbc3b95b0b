// The times of a rule, in words.
import { DAYS, isYearly, showClock, showTime } from '../model/time.js';
import type { Window } from '../model/types.js';
import { capitalised, quoted } from './lists.js';

/** Such as "Mon to Fri from 22:00 to 07:00". */
export function describeWindow(window: Window, zone: string): string {
  const { calendar, start, end, days } = window;
  if (calendar !== undefined) return `during events in the calendar ${quoted(calendar || '…')}`;
  if (start !== undefined) return `from ${start ? showTime(start, zone) : '…'} to ${end ? showTime(end, zone) : '…'}`;
  const dates = describeDates(window);
  const whichDays = days || !dates ? describeDays(days ?? DAYS) : '';
  return [whichDays, dates, describeHours(window)].filter(Boolean).join(' ');
}

function describeDays(days: string[]): string {
  const chosen = DAYS.filter((day) => days.includes(day));
  if (chosen.length === DAYS.length) return 'every day';
  const names = chosen.map(capitalised);
  const isRun = chosen.length > 2 && DAYS.join().includes(chosen.join());
  return isRun ? `${names[0]} to ${names.at(-1)}` : `on ${names.join(names.length === 2 ? ' and ' : ', ') || '…'}`;
}

function describeHours({ from, to }: Window): string {
  if (from !== to) return `from ${showClock(from || '…')} to ${showClock(to || '…')}`;
  return from && from !== '00:00' ? `for 24 hours from ${showClock(from)}` : '';
}

function describeDates({ startDate, endDate }: Window): string {
  if (!startDate) return endDate ? `up to ${describeDate(endDate)}` : '';
  if (!endDate) return `from ${describeDate(startDate)} on`;
  const range = [...new Set([startDate, endDate])].map(describeDate);
  return `${range.length === 1 ? 'on ' : ''}${range.join(' to ')}${isYearly(startDate) ? ' every year' : ''}`;
}

export const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** 12-24 reads as 24 Dec, since nobody agrees on which half is the month. */
function describeDate(date: string): string {
  const [day, month, year] = date.split('-').map(Number).reverse();
  return [day, MONTHS[(month ?? 0) - 1], year].filter(Boolean).join(' ');
}
