// Reads an iCalendar file into stretches of time. Titles and people decide which events count, and are then forgotten.

import { InputError, quote } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';
import type { CalendarTimes } from '../core/time/calendar.js';
import { joinStretches, type Stretch } from '../core/time/stretches.js';
import { DAY } from '../core/time/time.js';
import { type Component, readCalendars } from './components.js';
import { type Event, EventReader, type Filter, type Instance, type Verdict } from './event.js';
import { instancesOf, type Override } from './series.js';
import { instantOf, UnreadableEvent } from './times.js';
import { Zones } from './zones.js';

const DAYS_BACK = 31;
const YEARS_AHEAD = 5;
const MAX_NOTES = 1_000;

export interface Note {
  text: string;
  /** The same without the event's title, for storing. */
  withoutTitle: string;
}

export interface CalendarContents {
  times: CalendarTimes;
  /** Events after this instant were left out. */
  coversUntil: number;
  notes: Note[];
}

/** Throws an InputError if the file as a whole cannot be used. */
export function readCalendarFile(file: Buffer, filter: Filter, now: number): CalendarContents {
  const today = new Date(now);
  const coversUntil = today.setUTCFullYear(today.getUTCFullYear() + YEARS_AHEAD);
  const collector = new EventCollector([now - DAYS_BACK * DAY, coversUntil]);
  for (const calendar of readCalendars(file)) {
    const reader = new EventReader(calendar, new Zones(calendar, coversUntil + DAY), filter);
    for (const events of groupByUid(calendar)) collector.addSeries(events, reader);
  }
  return { times: collector.times(), coversUntil, notes: collector.notes() };
}

/** A series and its changed instances share a UID, and may stand anywhere in the file. */
function groupByUid(calendar: Component): Iterable<Component[]> {
  const groups = new Map<string | Component, Component[]>();
  for (const event of calendar.children.filter(({ kind }) => kind === 'VEVENT')) {
    const uid = event.text('UID') || event;
    const group = groups.get(uid) ?? [];
    group.push(event);
    groups.set(uid, group);
  }
  return groups.values();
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

class EventCollector {
  readonly #range: Stretch;
  readonly #fixed: Stretch[] = [];
  readonly #local: Stretch[] = [];
  readonly #unreadable = new Map<Component, string>();
  readonly #verdicts = new Set<Verdict>();

  constructor(range: Stretch) {
    this.#range = range;
  }

  addSeries(sameUid: Component[], reader: EventReader): void {
    const events = sameUid.length > 1 ? latestVersions(sameUid) : sameUid;
    const changes = events.filter((event) => event.first('RECURRENCE-ID'));
    const masters = events.filter((event) => !event.first('RECURRENCE-ID'));

    let hasSeries = false;
    for (const master of masters) {
      const added = this.#attempt(master, () => this.#addWithChanges(master, changes, reader));
      hasSeries ||= added ?? false;
    }
    // Someone who is invited to one instance gets only that. It also stands by itself if its series is unreadable.
    for (const change of hasSeries ? [] : changes)
      this.#attempt(change, () => this.#addAlone(change, masters[0], reader));
  }

  times(): CalendarTimes {
    const times = { fixed: joinStretches(this.#fixed), local: joinStretches(this.#local) };
    const count = times.fixed.length + times.local.length;
    if (count <= LIMITS.calendarStretches) return times;
    const cure = 'Export less, or choose events with "match"';
    throw new InputError(
      `That makes ${count} stretches of time, and a calendar holds at most ${LIMITS.calendarStretches}. ${cure}.`,
    );
  }

  notes(): Note[] {
    const notes = [...this.#unreadable].slice(0, MAX_NOTES).map(([event, cause]) => noteOn(event, cause));
    const general = [];
    if (this.#unreadable.size > MAX_NOTES)
      general.push(`${this.#unreadable.size - MAX_NOTES} more events could not be read.`);
    if (this.#fixed.length + this.#local.length === 0) general.push(whyNothingCounts(this.#verdicts));
    return [...notes, ...general.map((text) => ({ text, withoutTitle: text }))];
  }

  #addWithChanges(master: Component, allChanges: Component[], reader: EventReader): true {
    const verdict = reader.verdictOn(master);
    const counts = this.#counts(verdict);
    // Cancelling a series also cancels the instances that had been moved before.
    const changes = allChanges.filter((change) => verdict !== 'cancelled' || versionOf(change) >= versionOf(master));
    if (!counts && changes.length === 0) return true;
    const event = reader.read(master);
    const overrides = changes.flatMap(
      (change) => this.#attempt(change, () => this.#toOverride(change, master, event, reader)) ?? [],
    );
    for (const instance of instancesOf({ event, counts, overrides }, this.#range)) this.#add(instance);
    return true;
  }

  #toOverride(change: Component, master: Component, series: Event, reader: EventReader): Override {
    const counts = this.#counts(reader.verdictOn(change, master));
    // If only the new time is unreadable, the old one is still free.
    const replacement = counts ? this.#attempt(change, () => reader.read(change)) : undefined;
    return { ...reader.replacedBy(change, series.start), replacement };
  }

  #addAlone(change: Component, master: Component | undefined, reader: EventReader): void {
    if (this.#counts(reader.verdictOn(change, master))) this.#add(reader.read(change));
  }

  #counts(verdict: Verdict): boolean {
    this.#verdicts.add(verdict);
    return verdict === 'counts';
  }

  #add({ start: { reading, zone }, length }: Instance): void {
    const [first, last] = this.#range;
    const isFarOutside = reading + length.onClock + length.exact < first - DAY || reading > last + DAY;
    if (isFarOutside) return;
    const start = Math.max(instantOf(reading, zone), first);
    const end = Math.min(instantOf(Math.min(reading + length.onClock, last + DAY), zone) + length.exact, last);
    if (start < end) (zone ? this.#fixed : this.#local).push([start, end]);
  }

  /** Gives undefined, and takes a note, if the event cannot be read. */
  #attempt<T>(event: Component, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof UnreadableEvent)) throw error;
      this.#unreadable.set(event, error.message);
      return undefined;
    }
  }
}

function noteOn(event: Component, cause: string): Note {
  const title = event.text('SUMMARY');
  const uid = event.text('UID');
  const rest = `on line ${event.line}${uid ? `, with the UID ${quote(uid)},` : ''} was left out, because ${cause}.`;
  const withoutTitle = `The event ${rest}`;
  return { text: title ? `The event ${quote(title)} ${rest}` : withoutTitle, withoutTitle };
}

function whyNothingCounts(verdicts: Set<Verdict>): string {
  const start = 'No event counts, so this calendar is never open.';
  if (verdicts.size === 0) return `${start} The file has no events.`;
  if (verdicts.has('free')) return `${start} Some are marked as free, as holidays are. To count those, add free=true.`;
  if (verdicts.has('all-day')) return `${start} Some last all day, which allDay=false leaves out.`;
  if (verdicts.has('counts'))
    return `${start} None that can be read takes up time between a month ago and five years ahead.`;
  return verdicts.has('cancelled') || verdicts.has('declined')
    ? `${start} Those that would count are cancelled or declined.`
    : `${start} No title of one holds the text in "match".`;
}
