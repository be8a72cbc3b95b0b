import { field, InputError, items, quote } from '../input/errors.js';
import { parseDateTime, toText, whenClockReads } from './instants.js';
import { type Stretch, Stretches } from './stretches.js';
import type { Zone } from './zones.js';

const PLACED_BETWEEN_PAUSES = 200;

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
  readonly #placed = new Map<Zone, Stretches>();

  constructor(times: CalendarTimes) {
    this.#times = times;
  }

  get count(): number {
    return this.#times.fixed.length + this.#times.local.length;
  }

  inZone(zone: Zone): Stretches {
    if (!this.isPlacedIn(zone)) Array.from(this.placeIn(zone));
    return this.#placed.get(zone) as Stretches;
  }

  isPlacedIn(zone: Zone): boolean {
    return this.#placed.has(zone);
  }

  /** Does the work of `inZone` ahead of time. It pauses often, so that a service can do other work too. */
  *placeIn(zone: Zone): Generator<undefined> {
    const all = [...this.#times.fixed];
    for (const [start, end] of this.#times.local) {
      all.push([whenClockReads(start, zone), whenClockReads(end, zone)]);
      if (all.length % PLACED_BETWEEN_PAUSES === 0) yield;
    }
    this.#placed.set(zone, new Stretches(all));
    yield;
  }

  /** A copy that can be placed in another zone without this one growing. It stays placed in `kept`. */
  copy(kept?: Zone): CalendarEvents {
    const copy = new CalendarEvents(this.#times);
    if (kept && this.isPlacedIn(kept)) copy.#placed.set(kept, this.inZone(kept));
    return copy;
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
