import { field, InputError, items, quote } from '../input/errors.js';
import { parseDateTime, toText, whenClockReads } from './instants.js';
import { type Stretch, Stretches } from './stretches.js';
import type { Zone } from './zones.js';

/** One event. Both ends are instants, or both are times on the phone's clock, such as 2030-12-25T00:00. */
export interface CalendarStretch {
  start: string;
  end: string;
}

/** All that is kept of a calendar's events. */
export interface CalendarTimes {
  fixed: readonly Stretch[];
  /** Readings of the phone's clock, counted as if it showed UTC. All-day events are among these. */
  local: readonly Stretch[];
}

export interface Calendar {
  events: CalendarEvents;
  /** Later events were not read. Absent if the calendar is known to be complete. */
  coversUntil?: number;
  /** When its feed was last fetched with success. Absent if it is no feed. */
  fetchedAt?: number;
}

export type CalendarsByName = ReadonlyMap<string, Calendar>;

/** A calendar's times, which are placed in whichever zone the phone has. */
export class CalendarEvents {
  readonly #times: CalendarTimes;
  #placed: { zone: Zone; stretches: Stretches } | undefined;

  constructor(times: CalendarTimes) {
    this.#times = times;
  }

  get count(): number {
    return this.#times.fixed.length + this.#times.local.length;
  }

  inZone(zone: Zone): Stretches {
    if (this.#placed?.zone !== zone) {
      const { fixed, local } = this.#times;
      const placed = local.map(([start, end]): Stretch => [whenClockReads(start, zone), whenClockReads(end, zone)]);
      this.#placed = { zone, stretches: new Stretches(fixed.concat(placed)) };
    }
    return this.#placed.stretches;
  }
}

/** Reads the `calendars` option of the library. */
export function readCalendarOption(written: Record<string, readonly CalendarStretch[]>): CalendarsByName {
  const calendars = new Map<string, Calendar>();
  for (const [name, stretches] of Object.entries(written)) {
    const fixed: Stretch[] = [];
    const local: Stretch[] = [];
    items(`calendars/${name}`, [...stretches], ({ start, end }) => {
      const first = field('start', () => parseDateTime(String(start)));
      const last = field('end', () => parseDateTime(String(end)));
      if (first.isLocal !== last.isLocal) throw new InputError('Give both "start" and "end" an offset, or neither.');
      if (last.value < first.value) throw new InputError(`The end ${quote(end)} is before the start ${quote(start)}.`);
      (first.isLocal ? local : fixed).push([first.value, last.value]);
    });
    calendars.set(name, { events: new CalendarEvents({ fixed, local }) });
  }
  return calendars;
}

/** The opposite of `readCalendarOption`, for one calendar. */
export function toWritten({ fixed, local }: CalendarTimes): CalendarStretch[] {
  const write = (stretches: readonly Stretch[], isLocal: boolean): CalendarStretch[] =>
    stretches.map(([start, end]) => ({
      start: toText({ value: start, isLocal }),
      end: toText({ value: end, isLocal }),
    }));
  return [...write(fixed, false), ...write(local, true)].sort((a, b) => (a.start < b.start ? -1 : 1));
}

export function requireCalendar(calendars: CalendarsByName, name: string): void {
  if (calendars.has(name)) return;
  const known = calendars.size > 0 ? ` There are: ${[...calendars.keys()].join(', ')}.` : '';
  throw new InputError(`There is no calendar ${quote(name)}. Add it first.${known}`);
}
