import { type Calendar, CalendarEvents } from '../../core/time/calendar.js';
import type { Zone } from '../../core/time/zones.js';
import { turnIfLarge } from '../../runtime/turns.js';
import { type CalendarRow, findCalendar, listCalendars } from '../../store/calendars.js';
import type { Sql } from '../../store/store.js';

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
  if (rows.length === 0) return NO_CALENDARS;
  const calendars = new Map<string, StoredCalendar>();
  for (const row of rows) {
    const old = known.get(row.name);
    const calendar =
      old?.row.digest === row.digest ? toCalendar(row, old.events) : await readWhole(sql, owner, row.name);
    if (calendar) calendars.set(row.name, calendar);
  }
  return calendars;
}

async function readWhole(
  sql: Sql,
  { storedId, uid, zone }: CalendarsOf,
  name: string,
): Promise<StoredCalendar | undefined> {
  const found = await findCalendar(sql, uid, name);
  if (!found) return undefined;
  const { times, ...row } = found;
  await turnIfLarge(storedId, times.length);
  const events = new CalendarEvents(JSON.parse(times));
  await turnIfLarge(storedId, times.length);
  // Placing 50,000 events in the phone's zone now keeps the first call from having to.
  if (zone) events.inZone(zone);
  return toCalendar(row, events);
}

function toCalendar(row: CalendarRow, events: CalendarEvents): StoredCalendar {
  return { row, events, coversUntil: row.coversUntil, fetchedAt: row.fetchedAt ?? undefined };
}
