import type { Sighting } from '../core/callers/arrival.js';
import type { IncomingCall } from '../core/callers/call.js';
import type { Decision } from '../core/phone.js';
import { DAY } from '../core/time/time.js';
import { encodeRecord } from './call-record.js';
import { readChunk } from './chunks.js';
import { marks, type Sql, type Store, type Transaction } from './store.js';

const CALLS_PER_CHUNK = 1_000;

/** A call as it is read from the database. */
export interface StoredCall {
  /** Calls are numbered in the order in which they were stored. */
  seq: number;
  at: number;
  caller: string | null;
  record: string;
}

/** A call as it is written. */
export type CallRow = [uid: number, at: number, caller: string | null, callId: string, record: string, phoneId: string];

/** A call with no id of its own takes its decision's, so that writing it twice stores it once. */
export function toCallRow(uid: number, call: IncomingCall, decision: Decision): CallRow {
  return [uid, call.at, call.caller.number, call.callId ?? decision.id, encodeRecord(decision, call), decision.phone];
}

/**
 * Leaves out calls that are stored already, and those of phones that have been deleted since.
 * After a restore another phone may have the same uid, so the id must agree too.
 */
export function insertCalls(store: Store, rows: CallRow[]): Promise<void> {
  // The check of the phone is a subquery, because a join would reorder calls that share a millisecond.
  return store.append(
    `insert into calls (phone, at, caller, call_id, record)
     select cast(column1 as bigint), cast(column2 as bigint), column3, column4, column5
     from (values (?, ?, ?, ?, ?, ?)) as batch
     where (select 1 from phones where uid = cast(column1 as bigint) and id = column6) = 1
     on conflict do nothing`,
    rows,
  );
}

export function daysBetween(from: number, to: number): number[] {
  const days: number[] = [];
  for (let day = Math.floor(from / DAY); day * DAY <= to; day++) days.push(day);
  return days;
}

/** A caller's latest calls between two instants. */
export async function callTimes(
  sql: Sql,
  uid: number,
  numbers: readonly string[],
  from: number,
  to: number,
): Promise<Sighting[]> {
  if (numbers.length === 0) return [];
  const days = daysBetween(from, to);
  return sql.query(
    `select at, call_id as id from calls where day in (${marks(days.length)}) and phone = ? and caller in (${marks(numbers.length)})
     and at between ? and ? order by day desc, at desc limit 200`,
    [...days, uid, ...numbers, from, to],
  );
}

/** Deletes up to `limit` calls from before an instant, and says how many. */
export async function pruneCalls(tx: Transaction, before: number, limit: number): Promise<number> {
  const text = 'delete from calls where seq in (select seq from calls where at < ? order by at limit ?) returning seq';
  return (await tx.query(text, [before, limit])).length;
}

/** Deletes up to `limit` of a phone's calls up to `lastSeq`, and says how many. */
export async function clearCalls(tx: Transaction, uid: number, lastSeq: number, limit: number): Promise<number> {
  const text =
    'delete from calls where seq in (select seq from calls where phone = ? and seq <= ? limit ?) returning seq';
  return (await tx.query(text, [uid, lastSeq, limit])).length;
}

/** The `seq` of the latest call. */
export async function lastCall(sql: Sql): Promise<number> {
  return (await sql.query<{ seq: number | null }>('select max(seq) as seq from calls'))[0]?.seq ?? 0;
}

export type CallOfPhone = StoredCall & { uid: number };

/** The next chunk of these phones' calls between two values of `seq`, oldest first. */
export async function callsAfter(store: Store, uids: number[], after: number, last: number): Promise<CallOfPhone[]> {
  const query = {
    columns: 'seq, phone as uid, at, caller, record',
    largeColumn: 'record',
    // The + 0 keeps the database off the index by phone, with which it would read each phone's whole history.
    source: `from calls where seq > ? and seq <= ? and phone + 0 in (select cast(value as bigint) from ${store.items})
      order by seq`,
    values: [after, last, JSON.stringify(uids)],
  };
  const { rows } = await readChunk<CallOfPhone>(store, query, CALLS_PER_CHUNK);
  return rows;
}
