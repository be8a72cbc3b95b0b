import { hash } from 'node:crypto';
import type { PackedCalendar } from '../../calendars/reader-thread.js';
import { InputError } from '../../core/input/errors.js';
import { LIMITS } from '../../core/input/limits.js';
import { calendarsOf } from '../../core/rules/rule.js';
import type { Stored } from '../../core/ruleset.js';
import type { CalendarStretch } from '../../core/time/calendar.js';
import { iso, MINUTE } from '../../core/time/time.js';
import { type Zone, zoneOf } from '../../core/time/zones.js';
import {
  type CalendarRow,
  type ContentColumns,
  deleteCalendar,
  listCalendars,
  putCalendar,
  type SourceColumns,
  setFetchError,
  setFetched,
} from '../../store/calendars.js';
import { lockPhone, parseStored, restampPhone } from '../../store/phones.js';
import type { Transaction } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { Snapshot } from '../cache/snapshot.js';
import type { StoredCalendar } from '../cache/stored-calendars.js';
import type { Context } from '../context.js';
import { calendarInUse, noSuch, noSuchCalendar } from '../errors.js';
import { checkPreconditions, type Preconditions } from '../preconditions.js';
import type { Feed, Fetched } from './feeds.js';

const EVENTS_SHOWN = 10;
export const FETCH_EVERY = 15 * MINUTE;

/** One calendar of one phone or policy. */
export interface Place {
  storedId: string;
  uid: number;
  name: string;
}

/** With the owner's time zone, which the file is read in. */
export interface PlaceInZone extends Place {
  timeZone: string | undefined;
}

export function placeIn({ storedId, uid, ruleset }: Snapshot, name: string): PlaceInZone {
  return { storedId, uid, name, timeZone: ruleset.info.timeZone ?? undefined };
}

/** How a feed's fetch ended. */
export type FetchOutcome = Fetched | 'unchanged' | { error: string };

/** The fetch that a calendar came from. `feed` and `version` are JSON, as they are stored. */
export interface Source {
  feed: string;
  version: string | null;
  startedAt: number;
}

export interface CalendarView {
  name: string;
  next: CalendarStretch[];
  coversUntil: string;
  feed: { host: string; fetchedAt: string; error: string | null } | null;
  notes: string[];
  /** Its ETag. */
  tag: string;
}

/** Stores and shows the calendars of phones and policies. */
export class Calendars {
  readonly #context: Context;
  readonly #cache: Cache;

  constructor(context: Context, cache: Cache) {
    this.#context = context;
    this.#cache = cache;
  }

  async list(storedId: string): Promise<CalendarView[]> {
    const { uid, calendars, ruleset } = await this.#cache.get(storedId);
    const zone = zoneOf(ruleset.info);
    if (!zone) return [];
    // A fetch that changes nothing reloads no cache, so only the database knows when the latest one was.
    const rows = await listCalendars(this.#context.store, uid);
    return [...calendars.values()].map(({ row, events }) => {
      const current = rows.find((stored) => stored.name === row.name && tagOf(stored) === tagOf(row));
      return toView({ row: current ?? row, events }, zone, this.#context.clock());
    });
  }

  async get(storedId: string, name: string): Promise<CalendarView> {
    return (await this.list(storedId)).find((calendar) => calendar.name === name) ?? noSuchCalendar(name);
  }

  /** Refuses a calendar that could not be stored, before any time is spent on reading or fetching it. */
  async findPlace(storedId: string, name: string, expected: Preconditions): Promise<PlaceInZone> {
    const snapshot = await this.#cache.get(storedId);
    const rows = [...snapshot.calendars.values()].map(({ row }) => row);
    checkPlace(snapshot.ruleset.stored, rows, name, expected);
    return placeIn(snapshot, name);
  }

  /** Stores a calendar, or replaces the one of its name. Gives true if it is new. */
  put(place: Place, expected: Preconditions, contents: PackedCalendar, source?: Source): Promise<boolean> {
    return this.#underLock(place, async (tx, stored, rows) => {
      checkPlace(stored, rows, place.name, expected);
      await putCalendar(tx, place.uid, { ...toRow(place.name, contents), ...sourceColumns(source) });
      return !rows.some(({ name }) => name === place.name);
    });
  }

  /** Stores what a feed's fetch brought, or the reason why it failed. `before` is the row that the fetch started from. */
  putFetched(place: Place, before: CalendarRow, startedAt: number, outcome: FetchOutcome): Promise<void> {
    const { uid, name } = place;
    return this.#underLock(place, async (tx, _stored, rows) => {
      const row = rows.find((each) => each.name === name);
      // While the fetch ran, the calendar may have been deleted, replaced, or fetched again.
      if (!row?.feed || row.feed !== before.feed) return;
      if (row.fetchedAt !== before.fetchedAt && (row.fetchedAt ?? 0) > startedAt) return;
      if (outcome !== 'unchanged' && 'error' in outcome)
        return outcome.error === row.fetchError ? undefined : setFetchError(tx, uid, name, outcome.error);

      const fetched = outcome === 'unchanged' ? undefined : outcome;
      const source = sourceColumns({ feed: row.feed, version: fetched?.version ?? row.feedVersion, startedAt });
      const fresh = fetched && toRow(name, fetched.contents);
      const isSame = fresh?.digest === row.digest && fresh.notes === row.notes && fresh.coversUntil === row.coversUntil;
      if (fresh && !isSame) return putCalendar(tx, uid, { ...fresh, ...source });
      await setFetched(tx, uid, { name, ...source });
      // Caches still hold the error of a feed that has recovered, and a new stamp makes them load it again.
      if (row.fetchError !== null) await restampPhone(tx, uid);
    });
  }

  async delete(storedId: string, name: string, expected: Preconditions): Promise<void> {
    const { uid } = await this.#cache.get(storedId);
    await this.#underLock({ storedId, uid, name }, async (tx, stored, rows) => {
      const row = rows.find((each) => each.name === name) ?? noSuchCalendar(name);
      checkPreconditions('calendar', tagOf(row), expected);
      const follower = stored.strategies.find((rule) => calendarsOf(rule).includes(name));
      if (follower) calendarInUse(follower.name);
      await deleteCalendar(tx, uid, name);
    });
  }

  async #underLock<T>(
    { storedId, uid }: Place,
    work: (tx: Transaction, stored: Stored, rows: CalendarRow[]) => Promise<T>,
  ): Promise<T> {
    const result = await this.#context.store.transaction(async (tx) => {
      const phone = await lockPhone(tx, storedId);
      // Reading a file takes time, in which the phone may be deleted and its id given to another.
      if (phone?.uid !== uid) noSuch(storedId);
      return work(tx, await parseStored(phone), await listCalendars(tx, uid));
    });
    await this.#cache.refresh(storedId);
    return result;
  }
}

/** It changes with the times, and with the feed's address or filter. */
const tagOf = ({ digest, feed }: CalendarRow): string => hash('sha256', `${digest}${feed}`).slice(0, 24);

function checkPlace({ settings }: Stored, rows: CalendarRow[], name: string, expected: Preconditions): void {
  if (!settings.timeZone)
    throw new InputError('A calendar needs a "timeZone". Set it first, such as America/New_York.');
  const row = rows.find((each) => each.name === name);
  checkPreconditions('calendar', row && tagOf(row), expected);
  if (row || rows.length < LIMITS.calendars) return;
  throw new InputError(`There is room for ${LIMITS.calendars} calendars. Delete one first.`);
}

function toRow(name: string, { times, coversUntil, notes }: PackedCalendar): ContentColumns {
  return {
    name,
    times,
    digest: hash('sha256', times),
    coversUntil: Math.floor(coversUntil),
    notes: JSON.stringify(notes.map(({ withoutTitle }) => withoutTitle)),
  };
}

function sourceColumns(source: Source | undefined): SourceColumns {
  if (!source) return { feed: null, feedVersion: null, fetchedAt: null, nextFetch: null };
  const { feed, version, startedAt } = source;
  return { feed, feedVersion: version, fetchedAt: startedAt, nextFetch: startedAt + FETCH_EVERY };
}

function toView({ row, events }: StoredCalendar, zone: Zone, now: number): CalendarView {
  const { name, coversUntil, fetchedAt, fetchError, notes } = row;
  const upcoming = events.inZone(zone).upcoming(now, EVENTS_SHOWN);
  const feed: Feed | null = JSON.parse(row.feed ?? 'null');
  return {
    name,
    next: upcoming.map(([start, end]) => ({ start: iso(start), end: iso(end) })),
    coversUntil: iso(coversUntil),
    feed: feed && { host: new URL(feed.url).hostname, fetchedAt: iso(fetchedAt ?? 0), error: fetchError },
    notes: JSON.parse(notes),
    tag: tagOf(row),
  };
}
