import { hash } from 'node:crypto';
import type { Filter } from '../../calendars/event.js';
import type { PackedCalendar } from '../../calendars/reader-thread.js';
import { InputError } from '../../core/input/errors.js';
import { LIMITS } from '../../core/input/limits.js';
import { calendarsOf } from '../../core/rules/rule.js';
import type { State } from '../../core/ruleset.js';
import type { CalendarStretch } from '../../core/time/calendar.js';
import { iso, MINUTE } from '../../core/time/time.js';
import { type Zone, zoneOf } from '../../core/time/zones.js';
import { type CalendarRow, deleteCalendar, listCalendars, putCalendar, setFetchError } from '../../store/calendars.js';
import { lockPhone, readState } from '../../store/phones.js';
import type { Transaction } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { StoredCalendar } from '../cache/stored-calendars.js';
import type { Context } from '../context.js';
import { calendarInUse, noSuch, noSuchCalendar } from '../errors.js';

const EVENTS_SHOWN = 10;
export const FETCH_EVERY = 15 * MINUTE;

/** One calendar of one phone or policy. */
export interface Place {
  storedId: string;
  uid: number;
  name: string;
}

/** What is stored in a calendar's `feed`. */
export interface Feed {
  url: string;
  filter: Filter;
}

/** One fetch of a feed. */
export interface Fetch {
  /** The `Feed` as JSON. */
  feed: string;
  startedAt: number;
}

export interface CalendarView {
  name: string;
  next: CalendarStretch[];
  coversUntil: string;
  feed: { host: string; fetchedAt: string; error: string | null } | null;
  notes: string[];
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
    const { calendars, ruleset } = await this.#cache.get(storedId);
    const zone = zoneOf(ruleset.info);
    return zone ? [...calendars.values()].map((calendar) => toView(calendar, zone, this.#context.clock())) : [];
  }

  async get(storedId: string, name: string): Promise<CalendarView> {
    return (await this.list(storedId)).find((calendar) => calendar.name === name) ?? noSuchCalendar(name);
  }

  /** Refuses a calendar that could not be stored, before any time is spent on reading or fetching it. */
  async findPlace(storedId: string, name: string): Promise<Place> {
    const { uid, ruleset, calendars } = await this.#cache.get(storedId);
    checkRoom(ruleset.stored, [...calendars.keys()], name);
    return { storedId, uid, name };
  }

  /** Stores a calendar, or replaces the one of its name. Gives true if it is new. */
  put(place: Place, contents: PackedCalendar, fetch?: Fetch): Promise<boolean> {
    return this.#underLock(place, async (tx, state, rows) => {
      const names = rows.map(({ name }) => name);
      checkRoom(state, names, place.name);
      await save(tx, place, contents, fetch);
      return !names.includes(place.name);
    });
  }

  /** Stores what a feed's fetch brought: a new copy, or the reason why there is none. */
  putFetched(place: Place, fetch: Fetch, outcome: PackedCalendar | string): Promise<void> {
    return this.#underLock(place, async (tx, _state, rows) => {
      const row = rows.find(({ name }) => name === place.name);
      // While the fetch ran, the calendar may have been deleted, replaced, or fetched again.
      if (row?.feed !== fetch.feed || (row.fetchedAt ?? 0) > fetch.startedAt) return;
      if (typeof outcome === 'string') await setFetchError(tx, place.uid, place.name, outcome);
      else await save(tx, place, outcome, fetch);
    });
  }

  async delete(storedId: string, name: string): Promise<void> {
    const { uid } = await this.#cache.get(storedId);
    await this.#underLock({ storedId, uid, name }, async (tx, state, rows) => {
      if (!rows.some((row) => row.name === name)) noSuchCalendar(name);
      const follower = state.strategies.find((rule) => calendarsOf(rule).includes(name));
      if (follower) calendarInUse(follower.name);
      await deleteCalendar(tx, uid, name);
    });
  }

  async #underLock<T>(
    { storedId, uid }: Place,
    work: (tx: Transaction, state: State, rows: CalendarRow[]) => Promise<T>,
  ): Promise<T> {
    const result = await this.#context.store.transaction(async (tx) => {
      const phone = await lockPhone(tx, storedId);
      // Reading a file takes time, in which the phone may be deleted and its id given to another.
      if (phone?.uid !== uid) noSuch(storedId);
      return work(tx, await readState(phone), await listCalendars(tx, uid));
    });
    await this.#cache.refresh(storedId);
    return result;
  }
}

function checkRoom({ settings }: State, names: string[], name: string): void {
  if (!settings.timeZone)
    throw new InputError('A calendar needs a "timeZone". Set it first, such as America/New_York.');
  if (names.includes(name) || names.length < LIMITS.calendars) return;
  throw new InputError(`There is room for ${LIMITS.calendars} calendars. Delete one first.`);
}

function save(
  tx: Transaction,
  { uid, name }: Place,
  { times, coversUntil, notes }: PackedCalendar,
  fetch?: Fetch,
): Promise<void> {
  return putCalendar(tx, uid, {
    name,
    times,
    digest: hash('sha256', times),
    coversUntil: Math.floor(coversUntil),
    notes: JSON.stringify(notes.map(({ withoutTitle }) => withoutTitle)),
    feed: fetch?.feed ?? null,
    fetchedAt: fetch?.startedAt ?? null,
    nextFetch: fetch ? fetch.startedAt + FETCH_EVERY : null,
  });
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
  };
}
