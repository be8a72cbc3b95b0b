// The part of a form that says when.
import type { Window } from 'ringstack/core';
import type { Field, Fields } from './dom.js';
import { DAYS } from './words.js';

export function windowFields({ days, from, to, startDate, endDate }: Window): Fields {
  // A date field needs a year, even for a date that comes every year.
  const dated = (date = ''): string =>
    date.length === 5 ? `${date === '02-29' ? 2000 : new Date().getFullYear()}-${date}` : date;
  return {
    ...Object.fromEntries(DAYS.map((day) => [day, (days?.includes(day.toLowerCase()) ?? true) ? 'on' : ''])),
    allDay: from ? '' : 'on',
    from: from ?? '22:00',
    to: to?.replace('24:', '00:') ?? '07:00',
    startDate: dated(startDate),
    endDate: dated(endDate),
    yearly: startDate?.length === 5 ? 'on' : '',
  };
}

/** The very same window, if no field has been touched. */
export function readWindow(field: Field, old: Window | undefined): Window {
  if (old && Object.entries(windowFields(old)).every(([name, value]) => field(name) === value)) return old;
  const days = DAYS.filter(field);
  if (days.length === 0) throw new Error('Tick at least one day.');
  if (field('yearly') && !(field('startDate') && field('endDate')))
    throw new Error('For every year, give a first and a last day.');
  const time = (name: string): string | undefined => (!field('allDay') && field(name)) || undefined;
  const date = (name: string): string | undefined => field(name).slice(field('yearly') ? -5 : 0) || undefined;
  return {
    days: days.length < DAYS.length ? days : undefined,
    from: time('from'),
    to: time('to'),
    startDate: date('startDate'),
    endDate: date('endDate'),
  };
}
