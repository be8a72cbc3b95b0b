// The times of one VEVENT.
import { DAY, MINUTE } from '../core/time/time.js';
import type { Zone } from '../core/time/zones.js';
import type { Component, Property } from './components.js';
import { fromMidnight, fromUtc } from './instance-names.js';
import { Recurrence } from './recurrence.js';
import {
  type Length,
  lengthBetween,
  parseDuration,
  parseTime,
  readingIn,
  type Time,
  timeOfDay,
  UnreadableEvent,
  UTC,
} from './times.js';
import type { Zones } from './zones.js';

export interface Instance {
  start: Time;
  length: Length;
}

export interface Event extends Instance {
  rules: Recurrence[];
  exclusionRules: Recurrence[];
  /** The instances that RDATE adds. */
  added: Instance[];
  /** The starts that EXDATE takes away. */
  excluded: Time[];
}

/** Which instance of a series an event stands in for. */
export interface Replaced {
  start: Time;
  /** It changes all later instances too. */
  andFuture: boolean;
}

/** Reads the events of one VCALENDAR. */
export class EventReader {
  readonly #zones: Zones;
  readonly #defaultZoneName: string | undefined;

  constructor(calendar: Component, zones: Zones) {
    this.#zones = zones;
    this.#defaultZoneName = calendar.text('X-WR-TIMEZONE') || undefined;
  }

  read(event: Component): Event {
    if (event.damage) throw new UnreadableEvent(event.damage);
    const first = this.#startAndLength(event);
    const isSeriesInUtc = event.first('RRULE') && /Z$/i.test(event.text('DTSTART') ?? '');
    const { start, length } = isSeriesInUtc ? this.#onCalendarsClock(first) : first;
    const rulesIn = (name: string): Recurrence[] =>
      event
        .all(name)
        .flatMap(({ value }) => (value ? new Recurrence(value, start, (until) => this.#fromUtc(until, start)) : []));
    const datesIn = (name: string): Property[] => event.all(name).flatMap(eachValue);
    const series = {
      start,
      length,
      rules: rulesIn('RRULE'),
      exclusionRules: rulesIn('EXRULE'),
      added: datesIn('RDATE').map((date) => this.#added(date, { start, length })),
    };
    return { ...series, excluded: datesIn('EXDATE').map(this.#startFinderFor(series)) };
  }

  replacedBy(event: Component, series: Event): Replaced {
    const id = event.first('RECURRENCE-ID') as Property;
    const andFuture = id.parameters.get('RANGE')?.toUpperCase() === 'THISANDFUTURE';
    return { start: this.#startFinderFor(series)(id), andFuture };
  }

  /** Gives a function that finds the start of the instance that an EXDATE or a RECURRENCE-ID names. */
  #startFinderFor({ start, rules, added }: Omit<Event, 'excluded'>): (name: Property) => Time {
    const hasOneTimeOfDay =
      rules.every(({ keepsTimeOfDay }) => keepsTimeOfDay) &&
      added.every((each) => timeOfDay(readingIn(start.zone, each.start)) === timeOfDay(start.reading));
    return (name) => {
      const time = this.#fromUtc(this.#time(name, start), start);
      return hasOneTimeOfDay ? fromMidnight(time, start) : time;
    };
  }

  #fromUtc(time: Time, seriesStart: Time): Time {
    return fromUtc(time, seriesStart, () => this.#zones.whereabouts);
  }

  #startAndLength(event: Component): Instance {
    const first = event.first('DTSTART') ?? event.first('RECURRENCE-ID');
    if (!first) throw new UnreadableEvent('it has no start');
    const start = this.#time(first);
    const last = event.first('DTEND');
    const end = last?.value ? this.#time(last, start) : undefined;
    const duration = event.text('DURATION');
    // A date where a time belongs is midnight on the clock of the other end.
    if (start.isDate && end && !end.isDate) Object.assign(start, { zone: end.zone, isDate: false });

    const length = end ? lengthBetween(start, end) : parseDuration(duration || 'P0D');
    // An all-day event with no end, or one that ends on its own date, lasts that day.
    const lastsOneDay = start.isDate && length.onClock + length.exact === 0;
    return { start, length: lastsOneDay ? { onClock: DAY, exact: 0 } : length };
  }

  /**
   * By Google's convention, a series in UTC keeps its time on the clock that X-WR-TIMEZONE names. Its rule still names
   * days and hours in UTC. So it gets a clock that shows UTC at its start, and changes whenever that other clock does.
   */
  #onCalendarsClock({ start, length }: Instance): Instance {
    const local = start.zone === UTC && this.#defaultZoneName ? this.#zones.find(this.#defaultZoneName) : undefined;
    if (!local) return { start, length };
    const offsetAtStart = local(Math.floor(start.reading / MINUTE));
    const zone: Zone = (minute) => local(minute) - offsetAtStart;
    const endReading = readingIn(zone, { ...start, reading: start.reading + length.onClock });
    return { start: { ...start, zone, wasUtc: true }, length: { ...length, onClock: endReading - start.reading } };
  }

  /** An RDATE is a start, or a period: a start with an end or a duration. */
  #added({ value, parameters }: Property, series: Instance): Instance {
    const [first = '', last] = value.split('/');
    const start = this.#time({ value: first, parameters }, series.start);
    if (last !== undefined) {
      const isDuration = /^[+-]?P/i.test(last);
      return {
        start,
        length: isDuration ? parseDuration(last) : lengthBetween(start, this.#time({ value: last, parameters }, start)),
      };
    }
    if (series.start.isDate) return { start: this.#fromUtc(start, series.start), length: series.length };
    if (!start.isDate) return { start, length: series.length };
    // A date added to a series with a time of day is at that time.
    const reading = start.reading + timeOfDay(series.start.reading);
    return { start: { ...series.start, reading }, length: series.length };
  }

  /** A time with no zone is on the clock of the start that it belongs to, or else on the calendar's own. */
  #time({ value, parameters }: Property, start?: Time): Time {
    return parseTime(value, (): Zone | undefined => {
      const name = parameters.get('TZID');
      if (name) return this.#zones.named(name);
      if (start && !start.isDate && !start.wasUtc) return start.zone;
      return this.#defaultZoneName === undefined ? undefined : this.#zones.named(this.#defaultZoneName);
    });
  }
}

/** One line may list several dates. */
const eachValue = ({ value, parameters }: Property): Property[] =>
  value.split(',').flatMap((each) => (each.trim() ? { value: each, parameters } : []));
