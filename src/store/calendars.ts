// Calendars belong to a phone's settings: whoever changes one holds the phone's lock, and gives the phone a new stamp.
import { restampPhone } from './phones.js';
import type { Sql, Transaction } from './store.js';

/** A calendar without its times, which may be a megabyte long. */
export interface CalendarRow {
  name: string;
  /** Equal digests mean equal times. */
  digest: string;
  coversUntil: number;
  /** Its URL and filter as JSON, or null for an uploaded file. */
  feed: string | null;
  fetchedAt: number | null;
  fetchError: string | null;
  /** A list of texts, as JSON. */
  notes: string;
}

export interface DueFeed {
  storedId: string;
  uid: number;
  name: string;
  feed: string;
}

const COLUMNS =
  'name, digest, covers_until as "coversUntil", feed, fetched_at as "fetchedAt", fetch_error as "fetchError", notes';
const DELETE = 'delete from calendars where phone = ? and name = ?';

export function listCalendars(sql: Sql, uid: number): Promise<CalendarRow[]> {
  return sql.query(`select ${COLUMNS} from calendars where phone = ? order by name`, [uid]);
}

export async function findCalendar(
  sql: Sql,
  uid: number,
  name: string,
): Promise<(CalendarRow & { times: string }) | undefined> {
  const text = `select ${COLUMNS}, times from calendars where phone = ? and name = ?`;
  const [row] = await sql.query<CalendarRow & { times: string }>(text, [uid, name]);
  return row;
}

export async function putCalendar(
  tx: Transaction,
  uid: number,
  calendar: Omit<CalendarRow, 'fetchError'> & { times: string; nextFetch: number | null },
): Promise<void> {
  const { name, digest, coversUntil, feed, fetchedAt, nextFetch, notes, times } = calendar;
  await tx.query(DELETE, [uid, name]);
  await tx.query(
    `insert into calendars (phone, name, digest, covers_until, feed, fetched_at, next_fetch, notes, times)
     values (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    [uid, name, digest, coversUntil, feed, fetchedAt, nextFetch, notes, times],
  );
  await restampPhone(tx, uid);
}

export async function deleteCalendar(tx: Transaction, uid: number, name: string): Promise<void> {
  await tx.query(DELETE, [uid, name]);
  await restampPhone(tx, uid);
}

export async function setFetchError(tx: Transaction, uid: number, name: string, error: string): Promise<void> {
  await tx.query('update calendars set fetch_error = ? where phone = ? and name = ?', [error, uid, name]);
  await restampPhone(tx, uid);
}

/** Those that have waited longest come first. */
export function listDueFeeds(sql: Sql, now: number, limit: number): Promise<DueFeed[]> {
  const text = `select id as "storedId", uid, name, feed from calendars join phones on uid = phone
    where next_fetch <= ? order by next_fetch limit ?`;
  return sql.query(text, [now, limit]);
}

/** Puts off a feed's next fetch. Of several replicas that try this together, only one is told true. */
export async function claimFeed(
  tx: Transaction,
  { uid, name }: DueFeed,
  now: number,
  nextFetch: number,
): Promise<boolean> {
  const text = 'update calendars set next_fetch = ? where phone = ? and name = ? and next_fetch <= ? returning name';
  return (await tx.query(text, [nextFetch, uid, name, now])).length > 0;
}
