// Expands an RRULE. That is done on the wall clock, and the caller then places each result in the event's zone.
import { RRuleTemporal } from 'rrule-temporal';
import { messageOf } from '../core/input/errors.js';
import { DAY, iso } from '../core/time/time.js';
import { parseTime, readingIn, type Time, UnreadableEvent } from './times.js';

const MAX_ITERATIONS = 200_000;
/** The library would pass over an impossible value, and so repeat the event on other days than were meant. */
const CHECKS: Record<string, (value: number) => boolean> = {
  BYMONTH: (month) => month >= 1 && month <= 12,
  BYMONTHDAY: (day) => day !== 0 && Math.abs(day) <= 31,
  BYYEARDAY: (day) => day !== 0 && Math.abs(day) <= 366,
  BYWEEKNO: (week) => week !== 0 && Math.abs(week) <= 53,
  BYHOUR: (hour) => hour >= 0 && hour <= 23,
  BYMINUTE: (minute) => minute >= 0 && minute <= 59,
};

export class Recurrence {
  /** The last reading at which an instance may start. */
  readonly until: number;
  readonly #start: Time;
  readonly #parts = new Map<string, string>();

  /** `mend` may put the rule's UNTIL right. */
  constructor(rule: string, start: Time, mend = (until: Time): Time => until) {
    this.#start = start;
    for (const part of rule.toUpperCase().replace(/\s/g, '').split(';')) {
      const [name, value] = part.split('=');
      if (name && value) this.#parts.set(name, value);
    }
    for (const [name, accepts] of Object.entries(CHECKS)) {
      const values = this.#parts.get(name)?.split(',') ?? [];
      if (!values.every((value) => accepts(Number.parseInt(value, 10))))
        throw new UnreadableEvent(`its rule has an impossible ${name}`);
    }
    // Real files give UNTIL in every form, whatever the form of the start, so it is not left to the library.
    const until = this.#parts.get('UNTIL');
    this.until = until ? lastReading(mend(parseTime(until)), start) : Infinity;
    this.#parts.delete('UNTIL');
    // Some programs write a count of 0 or -1 for a series with no end.
    if (Number(this.#parts.get('COUNT')) <= 0) this.#parts.delete('COUNT');
  }

  get keepsTimeOfDay(): boolean {
    const isWithinDay = /^(HOUR|MINUTE|SECOND)LY$/.test(this.#parts.get('FREQ') ?? '');
    return !isWithinDay && !['BYHOUR', 'BYMINUTE', 'BYSECOND'].some((name) => this.#parts.has(name));
  }

  /** The readings of the clock at which instances start, between two readings and including both. */
  between(first: number, last: number): number[] {
    const end = Math.min(last, this.until);
    if (end < first || end < this.#start.reading) return [];
    const start = iso(this.#start.reading).replace(/[-:]|\.\d+/g, '');
    const rule = [...this.#parts].map((part) => part.join('=')).join(';');
    try {
      const series = new RRuleTemporal({
        rruleString: `DTSTART:${start}\nRRULE:${rule}`,
        maxIterations: MAX_ITERATIONS,
      });
      return series.between(new Date(first), new Date(end), true).map(({ epochMilliseconds }) => epochMilliseconds);
    } catch (error) {
      const isEndless = /maximum|exceed/i.test(messageOf(error));
      throw new UnreadableEvent(isEndless ? 'it repeats too often' : 'its rule for repeating is not valid');
    }
  }
}

const lastReading = (until: Time, start: Time): number =>
  until.isDate ? until.reading + DAY - 1 : readingIn(start.zone, until);
