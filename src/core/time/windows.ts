import type { Window } from '../input/schemas.js';
import type { CalendarsByName } from './calendar.js';
import { parseDateTime, toInstant } from './instants.js';
import { type Stretch, Stretches } from './stretches.js';
import { DAY, DAY_MINUTES, MINUTE } from './time.js';
import type { Zone } from './zones.js';

export const DAY_NAMES = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
export const DAYS = DAY_NAMES.map((name) => name.slice(0, 3).toLowerCase());

/** A daily window as numbers: it opens `from` minutes into each chosen day and stays open for `length` minutes. */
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

export const isYearly = (date: string | undefined): boolean => date?.length === 5;

/** Whether a window has a date after which it never opens again. */
export const hasLastDay = ({ end, endDate }: Window): boolean => Boolean(end ?? (endDate && !isYearly(endDate)));

// Day 0, 1 January 1970, was a Thursday.
export const hasDay = (weekdays: number, day: number): boolean => ((weekdays >> ((day + 10) % 7)) & 1) === 1;

/** A rule's `during` or `outside`, made ready for calls. */
export class Windows {
  /** The windows that open day by day. */
  readonly periods: Period[] = [];
  /** The windows with a start and an end, and the events of each calendar. */
  readonly stretches: Stretches[] = [];
  readonly #zone: Zone;

  constructor(windows: readonly Window[], zone: Zone, calendars: CalendarsByName | undefined) {
    this.#zone = zone;
    const instant = (text: string): number => toInstant(parseDateTime(text), zone);
    const dated: Stretch[] = [];
    const named = new Set<string>();
    for (const window of windows) {
      if (window.calendar !== undefined) named.add(window.calendar);
      else if (window.start && window.end) dated.push([instant(window.start), instant(window.end)]);
      else this.periods.push(toPeriod(window));
    }
    if (dated.length > 0) this.stretches.push(new Stretches(dated));
    for (const name of named) {
      // Stored rules must open even without their calendar, which then has no events.
      const calendar = calendars?.get(name);
      if (calendar) this.stretches.push(calendar.events.inZone(zone));
    }
  }

  /** Whether any of them is open. */
  contains(at: number): boolean {
    for (const each of this.stretches) if (each.contains(at)) return true;
    return isInside(this.periods, this.#zone, at);
  }
}

function toPeriod({ days = DAYS, from = '00:00', to = '00:00', startDate, endDate }: Window): Period {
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
function isInside(periods: Period[], zone: Zone, at: number): boolean {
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
