import { type Calendar, CalendarEvents } from '../../core/time/calendar.js';
import type { Zone } from '../../core/time/zones.js';
import { inTurns, turn, turnIfLarge } from '../../runtime/turns.js';
import { type CalendarRow, findCalendar, listCalendars } from '../../store/calendars.js';
import type { Sql } from '../../store/store.js';

/** Placing more events than this starts with a turn, since even its first step could hold up a call. */
const MANY_EVENTS = 20_000;

/** A calendar as the core sees it, with the row that it came from. */
export interface StoredCalendar extends Calendar {
  row: CalendarRow;
}

export type StoredCalendars = ReadonlyMap<string, StoredCalendar>;

export const NO_CALENDARS: StoredCalendars = new Map();

/** The phone or policy whose calendars are wanted. */
interface CalendarsOf {
  storedId: string;
  uid: number;
  zone: Zone | undefined;
}

/** A phone's calendars as they are stored now. Times that `known` has already are not read again. */
export async function loadCalendars(sql: Sql, owner: CalendarsOf, known = NO_CALENDARS): Promise<StoredCalendars> {
  // A calendar needs a time zone, so a phone without one is spared the query.
  const rows = owner.zone ? await listCalendars(sql, owner.uid) : [];
  if (!owner.zone || rows.length === 0) return NO_CALENDARS;
  const calendars = new Map<string, StoredCalendar>();
  for (const row of rows) {
    const old = known.get(row.name);
    const calendar =
      old?.row.digest === row.digest ? toCalendar(row, old.events) : await readWhole(sql, owner, row.name);
    if (calendar) calendars.set(row.name, calendar);
  }
  return placeCalendars(owner.storedId, calendars, owner.zone);
}

/**
 * Works out when events on the phone's clock, such as all-day ones, begin and end in a zone.
 * That takes a second for 500,000 events, so it is done in turns before a call or an edit needs them.
 * An edit that changes the zone gives the old one as `alsoIn`, since its copy of the phone starts there.
 */
export async function placeCalendars(
  lane: string,
  calendars: StoredCalendars,
  zone: Zone,
  alsoIn?: Zone,
): Promise<StoredCalendars> {
  const placed = new Map(calendars);
  for (const [name, calendar] of calendars) {
    if (calendar.events.isPlacedIn(zone)) continue;
    const events = calendar.events.copy(alsoIn);
    if (events.count > MANY_EVENTS) await turn(lane);
    await inTurns(lane, events.placeIn(zone));
    placed.set(name, { ...calendar, events });
  }
  return placed;
}

async function readWhole(sql: Sql, { storedId, uid }: CalendarsOf, name: string): Promise<StoredCalendar | undefined> {
  const found = await findCalendar(sql, uid, name);
  if (!found) return undefined;
  const { times, ...row } = found;
  await turnIfLarge(storedId, times.length);
  return toCalendar(row, new CalendarEvents(JSON.parse(times)));
}

function toCalendar(row: CalendarRow, events: CalendarEvents): StoredCalendar {
  return { row, events, coversUntil: row.coversUntil, fetchedAt: row.fetchedAt ?? undefined };
}
