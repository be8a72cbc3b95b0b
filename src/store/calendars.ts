// Calendars belong to a phone's settings: whoever changes one holds the phone's lock.
// Every change but `setFetched` and `claimFeed` also gives the phone a new stamp.
import { MINUTE } from '../core/time/time.js';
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
  /** Which version of the feed was read and when, as JSON. */
  feedVersion: string | null;
  fetchedAt: number | null;
  fetchError: string | null;
  /** A list of texts, as JSON. */
  notes: string;
}

export type ContentColumns = Pick<CalendarRow, 'name' | 'digest' | 'coversUntil' | 'notes'> & { times: string };
export type SourceColumns = Pick<CalendarRow, 'feed' | 'feedVersion' | 'fetchedAt'> & { nextFetch: number | null };

export interface DueFeed {
  storedId: string;
  uid: number;
  name: string;
}

const COLUMNS = `name, digest, covers_until as "coversUntil", feed, feed_version as "feedVersion",
  fetched_at as "fetchedAt", fetch_error as "fetchError", notes`;
/** A next fetch that is far ahead was set before the clock was put back. */
const IS_DUE = '(next_fetch <= ? or next_fetch > ?)';
const FAR_AHEAD = 30 * MINUTE;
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
  calendar: ContentColumns & SourceColumns,
): Promise<void> {
  const { name, digest, coversUntil, feed, feedVersion, fetchedAt, nextFetch, notes, times } = calendar;
  await tx.query(DELETE, [uid, name]);
  await tx.query(
    `insert into calendars (phone, name, digest, covers_until, feed, feed_version, fetched_at, next_fetch, notes, times)
     values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    [uid, name, digest, coversUntil, feed, feedVersion, fetchedAt, nextFetch, notes, times],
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

/** Notes a fetch that changed no time. No replica needs to reload the phone for that, so it gets no new stamp. */
export async function setFetched(
  tx: Transaction,
  uid: number,
  { name, feedVersion, fetchedAt, nextFetch }: SourceColumns & { name: string },
): Promise<void> {
  const text = `update calendars set feed_version = ?, fetched_at = ?, next_fetch = ?, fetch_error = null
    where phone = ? and name = ?`;
  await tx.query(text, [feedVersion, fetchedAt, nextFetch, uid, name]);
}

/** Those that have waited longest come first. */
export function listDueFeeds(sql: Sql, now: number, limit: number): Promise<DueFeed[]> {
  const text = `select id as "storedId", uid, name from calendars join phones on uid = phone
    where ${IS_DUE} order by next_fetch limit ?`;
  return sql.query(text, [now, now + FAR_AHEAD, limit]);
}

/** Puts off a feed's next fetch. Of several replicas that try this together, only one is told true. */
export async function claimFeed(
  tx: Transaction,
  { uid, name }: DueFeed,
  now: number,
  nextFetch: number,
): Promise<boolean> {
  const text = `update calendars set next_fetch = ? where phone = ? and name = ? and ${IS_DUE} returning name`;
  return (await tx.query(text, [nextFetch, uid, name, now, now + FAR_AHEAD])).length > 0;
}
