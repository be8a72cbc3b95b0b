// One VEVENT: its times, and whether it counts.
import { fold } from '../core/callers/contact.js';
import { DAY } from '../core/time/time.js';
import type { Zone } from '../core/time/zones.js';
import type { Component, Property } from './components.js';
import { Recurrence } from './recurrence.js';
import {
  type Length,
  lengthBetween,
  parseDuration,
  parseTime,
  readingIn,
  type Time,
  UnreadableEvent,
  UTC,
} from './times.js';
import type { Zones } from './zones.js';

/** Which events count. By default, all do that are not cancelled, free or declined by the calendar's owner. */
export interface Filter {
  /** Only events whose title holds this text, in any case. */
  match?: string;
  /** Events that are marked as free count too. */
  free?: boolean;
  /** With false, all-day events do not count. */
  allDay?: boolean;
  /** The owner's address. If absent, the calendar's name where that is an address. */
  email?: string;
}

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

export type Verdict = 'counts' | 'other title' | 'cancelled' | 'declined' | 'all-day' | 'free';

/** Reads the events of one VCALENDAR. */
export class EventReader {
  readonly #zones: Zones;
  readonly #filter: Filter;
  readonly #defaultZoneName: string | undefined;
  readonly #owner: string | undefined;

  constructor(calendar: Component, zones: Zones, filter: Filter) {
    this.#zones = zones;
    this.#filter = filter;
    this.#defaultZoneName = calendar.text('X-WR-TIMEZONE') || undefined;
    const name = calendar.text('X-WR-CALNAME');
    this.#owner = (filter.email ?? (name?.includes('@') ? name : undefined))?.trim().toLowerCase();
  }

  /** Whether the event counts, or why it does not. A changed instance with no title has that of its series. */
  verdictOn(event: Component, series?: Component): Verdict {
    const { match, free = false, allDay = true } = this.#filter;
    const word = (name: string): string => event.text(name)?.toUpperCase() ?? '';
    const title = event.text('SUMMARY') ?? series?.text('SUMMARY') ?? '';
    if (match !== undefined && !fold(title).includes(fold(match))) return 'other title';
    if (/^CANCELL?ED$/.test(word('STATUS'))) return 'cancelled';
    if (this.#owner && event.all('ATTENDEE').some((attendee) => this.#isOwnersRefusal(attendee))) return 'declined';
    const isAllDay = word('X-MICROSOFT-CDO-ALLDAYEVENT') === 'TRUE' || /^[\d-]+Z?$/.test(word('DTSTART'));
    if (isAllDay && !allDay) return 'all-day';
    const isFree =
      word('TRANSP') === 'TRANSPARENT' || /^(FREE|WORKINGELSEWHERE)$/.test(word('X-MICROSOFT-CDO-BUSYSTATUS'));
    return isFree && !free ? 'free' : 'counts';
  }

  read(event: Component): Event {
    if (event.damage) throw new UnreadableEvent(event.damage);
    const first = this.#startAndLength(event);
    const { start, length } = event.first('RRULE') ? this.#onCalendarsClock(first) : first;
    const rulesIn = (name: string): Recurrence[] =>
      event.all(name).flatMap(({ value }) => (value ? new Recurrence(value, start) : []));
    return {
      start,
      length,
      rules: rulesIn('RRULE'),
      exclusionRules: rulesIn('EXRULE'),
      added: event
        .all('RDATE')
        .flatMap(eachValue)
        .map((date) => this.#added(date, { start, length })),
      excluded: event
        .all('EXDATE')
        .flatMap(eachValue)
        .map((date) => this.#time(date, start)),
    };
  }

  replacedBy(event: Component, seriesStart: Time): Replaced {
    const id = event.first('RECURRENCE-ID') as Property;
    const andFuture = id.parameters.get('RANGE')?.toUpperCase() === 'THISANDFUTURE';
    return { start: this.#time(id, seriesStart), andFuture };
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

  /** By Google's convention, a series that is written in UTC repeats on the clock that X-WR-TIMEZONE names. */
  #onCalendarsClock({ start, length }: Instance): Instance {
    const zone = start.zone === UTC && this.#defaultZoneName ? this.#zones.find(this.#defaultZoneName) : undefined;
    if (!zone) return { start, length };
    const reading = readingIn(zone, start);
    const endReading = readingIn(zone, { ...start, reading: start.reading + length.onClock });
    return { start: { ...start, reading, zone }, length: { onClock: endReading - reading, exact: length.exact } };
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
    if (!start.isDate || series.start.isDate) return { start, length: series.length };
    // A date added to a series with a time of day is at that time.
    const timeOfDay = series.start.reading - Math.floor(series.start.reading / DAY) * DAY;
    return { start: { ...series.start, reading: start.reading + timeOfDay }, length: series.length };
  }

  /** A time with no zone is on the clock of the start that it belongs to, or else on the calendar's own. */
  #time({ value, parameters }: Property, start?: Time): Time {
    return parseTime(value, (): Zone | undefined => {
      const name = parameters.get('TZID');
      if (name) return this.#zones.named(name);
      if (start && !start.isDate) return start.zone;
      return this.#defaultZoneName === undefined ? undefined : this.#zones.named(this.#defaultZoneName);
    });
  }

  #isOwnersRefusal({ value, parameters }: Property): boolean {
    const addresses = [value.replace(/^mailto:/i, ''), parameters.get('EMAIL')];
    const isOwner = addresses.some((address) => address?.toLowerCase() === this.#owner);
    return isOwner && parameters.get('PARTSTAT')?.toUpperCase() === 'DECLINED';
  }
}

/** One line may list several dates. */
const eachValue = ({ value, parameters }: Property): Property[] =>
  value.split(',').flatMap((each) => (each.trim() ? { value: each, parameters } : []));
