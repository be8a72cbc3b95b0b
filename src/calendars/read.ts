// Reads an iCalendar file into stretches of time. Titles and people decide which events count, and are then forgotten.

import { InputError } from '../core/input/errors.js';
import type { CalendarTimes } from '../core/time/calendar.js';
import { DAY } from '../core/time/time.js';
import { BusyTimes } from './busy-times.js';
import { type Component, readCalendars } from './components.js';
import { type Event, EventReader, type Instance } from './event.js';
import { EventFilter, type Filter, termsOf, type Verdict } from './filter.js';
import { type Findings, type Note, notesOn } from './notes.js';
import { instancesOf, type Override } from './series.js';
import { UnreadableEvent } from './times.js';
import { Zones } from './zones.js';

const DAYS_BACK = 31;
const YEARS_AHEAD = 5;

export interface ReadOptions {
  filter: Filter;
  /** The instant from which the month back and the five years ahead are counted. */
  now: number;
  /** The phone's. It only helps to tell which day a time in UTC stands for, and no time is placed in it. */
  timeZone?: string;
}

export interface CalendarContents {
  times: CalendarTimes;
  /** Events after this instant were left out. */
  coversUntil: number;
  notes: Note[];
}

/** Throws an InputError if the file as a whole cannot be used. */
export function readCalendarFile(file: Buffer, { filter, now, timeZone }: ReadOptions): CalendarContents {
  const today = new Date(now);
  const coversUntil = today.setUTCFullYear(today.getUTCFullYear() + YEARS_AHEAD);
  const findings: Findings = {
    unreadable: new Map(),
    doubtful: new Map(),
    guessedZones: [],
    verdicts: new Set(),
    terms: termsOf(filter),
  };
  const busy = new BusyTimes([now - DAYS_BACK * DAY, coversUntil]);
  for (const calendar of readCalendars(withoutJsonQuotes(file))) {
    const zones = new Zones(calendar, coversUntil + DAY, timeZone);
    const collector = new EventCollector(
      new EventReader(calendar, zones),
      new EventFilter(calendar, filter, findings.terms),
      busy,
      findings,
    );
    for (const events of groupByUid(calendar)) collector.addSeries(events);
    findings.guessedZones.push(...zones.guessed);
  }
  const times = busy.join();
  return { times, coversUntil, notes: notesOn(findings, busy.count === 0) };
}

/** A client that can send only JSON sends the file as a string. */
function withoutJsonQuotes(file: Buffer): Buffer {
  if (file.toString('latin1', 0, 1) !== '"') return file;
  try {
    return Buffer.from(JSON.parse(file.toString()));
  } catch {
    throw new InputError('This starts as a JSON string, but is not a whole one. Send the file as it is.');
  }
}

/** A series and its changed instances share a UID, and may stand anywhere in the file. */
function groupByUid(calendar: Component): Iterable<Component[]> {
  const events = calendar.children.filter(({ kind }) => kind === 'VEVENT');
  return Map.groupBy(events, (event) => event.text('UID') || event).values();
}

const versionOf = (event: Component): number => Number(event.text('SEQUENCE')) || 0;

/** A file may hold an event in several versions. Events of one version are all kept, since some programs reuse UIDs. */
function latestVersions(events: Component[]): Component[] {
  const instanceOf = (event: Component): string => event.text('RECURRENCE-ID') ?? 'the series';
  const latest = new Map<string, number>();
  for (const event of events)
    latest.set(instanceOf(event), Math.max(latest.get(instanceOf(event)) ?? 0, versionOf(event)));
  return events.filter((event) => versionOf(event) >= (latest.get(instanceOf(event)) ?? 0));
}

/** Adds the events of one VCALENDAR to the busy times, and notes what it finds on the way. */
class EventCollector {
  readonly #reader: EventReader;
  readonly #filter: EventFilter;
  readonly #busy: BusyTimes;
  readonly #findings: Findings;

  constructor(reader: EventReader, filter: EventFilter, busy: BusyTimes, findings: Findings) {
    this.#reader = reader;
    this.#filter = filter;
    this.#busy = busy;
    this.#findings = findings;
  }

  addSeries(sameUid: Component[]): void {
    const events = sameUid.length > 1 ? latestVersions(sameUid) : sameUid;
    const changes = events.filter((event) => event.first('RECURRENCE-ID'));
    const masters = events.filter((event) => !event.first('RECURRENCE-ID'));

    let hasSeries = false;
    for (const master of masters) {
      const added = this.#attempt(master, () => this.#addWithChanges(master, changes));
      hasSeries ||= added ?? false;
    }
    // Someone who is invited to one instance gets only that. It also stands by itself if its series is unreadable.
    for (const change of hasSeries ? [] : changes) this.#attempt(change, () => this.#addAlone(change, masters[0]));
  }

  #addWithChanges(master: Component, allChanges: Component[]): true {
    const verdict = this.#verdictOn(master);
    const counts = verdict === 'counts';
    // Cancelling a series also cancels the instances that had been moved before.
    const changes = allChanges.filter((change) => verdict !== 'cancelled' || versionOf(change) >= versionOf(master));
    if (!counts && changes.length === 0) return true;
    const event = this.#reader.read(master);
    const overrides = changes.flatMap(
      (change) => this.#attempt(change, () => this.#toOverride(change, master, event)) ?? [],
    );
    const tookTime = this.#busy.add(instancesOf({ event, counts, overrides }, this.#busy.range));
    if (counts && tookTime) this.#noteDoubt(master, event);
    return true;
  }

  #toOverride(change: Component, master: Component, series: Event): Override {
    const counts = this.#verdictOn(change, master) === 'counts';
    // If only the new time is unreadable, the old one is still free.
    const replacement = counts ? this.#attempt(change, () => this.#reader.read(change)) : undefined;
    if (replacement && this.#busy.isNear(replacement)) this.#noteDoubt(change, replacement);
    return { ...this.#reader.replacedBy(change, series), replacement };
  }

  #addAlone(change: Component, master: Component | undefined): void {
    if (this.#verdictOn(change, master) !== 'counts') return;
    const instance = this.#reader.read(change);
    if (this.#busy.add([instance])) this.#noteDoubt(change, instance);
  }

  #verdictOn(event: Component, series?: Component): Verdict {
    const verdict = this.#filter.verdictOn(event, series);
    this.#findings.verdicts.add(verdict);
    return verdict;
  }

  #noteDoubt(event: Component, { length }: Instance): void {
    const doubt = this.#filter.doubtAbout(event, (length.onClock + length.exact) / DAY);
    if (doubt) this.#findings.doubtful.set(event, doubt);
  }

  /** Gives undefined, and takes a note, if the event cannot be read. */
  #attempt<T>(event: Component, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof UnreadableEvent)) throw error;
      this.#findings.unreadable.set(event, error.message);
      return undefined;
    }
  }
}
