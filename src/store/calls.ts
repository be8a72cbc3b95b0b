import type { Sighting } from '../core/callers/arrival.js';
import type { IncomingCall } from '../core/callers/call.js';
import type { Decision } from '../core/phone.js';
import { DAY } from '../core/time/time.js';
import { decodeRecord, encodeRecord } from './call-record.js';
import { readChunk } from './chunks.js';
import { marks, type Sql, type Store, type Transaction } from './store.js';

export type CallRow = [uid: number, at: number, caller: string | null, callId: string, record: string, phone: string];

/** Where a page of history ends. */
export type CallPosition = [at: number, seq: number];

/** A call with no id of its own takes its decision's, so that writing it twice stores it once. */
export function toCallRow(phone: number, call: IncomingCall, decision: Decision): CallRow {
  return [phone, call.at, call.caller.number, call.callId ?? decision.id, encodeRecord(decision), decision.phone];
}

/**
 * Leaves out calls that are stored already, and those of phones that have been deleted since.
 * After a restore another phone may have the same uid, so the id must agree too.
 */
export function insertCalls(store: Store, rows: CallRow[]): Promise<void> {
  // A subquery rather than a join, which would reorder calls that share a millisecond.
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
  phone: number,
  numbers: readonly string[],
  from: number,
  to: number,
): Promise<Sighting[]> {
  if (numbers.length === 0) return [];
  const days = daysBetween(from, to);
  return sql.query(
    `select at, call_id as id from calls where day in (${marks(days.length)}) and phone = ? and caller in (${marks(numbers.length)})
     and at between ? and ? order by day desc, at desc limit 200`,
    [...days, phone, ...numbers, from, to],
  );
}

/** Newest first. */
export async function listCalls(
  sql: Sql,
  phone: { id: string; uid: number },
  since: number,
  [at, seq]: CallPosition,
  limit: number,
): Promise<{ position: CallPosition; decision: Decision }[]> {
  const { rows } = await readChunk<{ seq: number; at: number; caller: string | null; record: string }>(
    sql,
    'seq, at, caller, record',
    'record',
    'from calls where phone = ? and at between ? and ? and (at < ? or seq < ?) order by at desc, seq desc',
    [phone.uid, since, at, at, seq],
    limit,
  );
  return rows.map((row) => ({
    position: [row.at, row.seq],
    decision: decodeRecord(row.record, phone.id, row.at, row.caller),
  }));
}

/** Deletes up to `limit` calls from before an instant, and says how many. */
export async function pruneCalls(tx: Transaction, before: number, limit: number): Promise<number> {
  const text = 'delete from calls where seq in (select seq from calls where at < ? order by at limit ?) returning seq';
  return (await tx.query(text, [before, limit])).length;
}

/** Deletes up to `limit` of a phone's calls, and says how many. */
export async function clearCalls(tx: Transaction, phone: number, limit: number): Promise<number> {
  const text = 'delete from calls where seq in (select seq from calls where phone = ? limit ?) returning seq';
  return (await tx.query(text, [phone, limit])).length;
}

/** The number of the latest call. Any that is stored later has a higher one. */
export async function lastCall(sql: Sql): Promise<number> {
  return (await sql.query<{ seq: number | null }>('select max(seq) as seq from calls'))[0]?.seq ?? 0;
}

/** The next chunk of these phones' calls between two numbers, oldest first. `phones` gives the id for each uid. */
export async function callsAfter(
  store: Store,
  phones: Map<number, { id: string }>,
  after: number,
  last: number,
): Promise<{ seq: number; uid: number; decision: Decision }[]> {
  // The + 0 keeps the database from reading each phone's whole history.
  const { rows } = await readChunk<{ seq: number; phone: number; at: number; caller: string | null; record: string }>(
    store,
    'seq, phone, at, caller, record',
    'record',
    `from calls where seq > ? and seq <= ? and phone + 0 in (select cast(value as bigint) from ${store.items}) order by seq`,
    [after, last, JSON.stringify([...phones.keys()])],
    1_000,
  );
  return rows.map(({ seq, phone, at, caller, record }) => ({
    seq,
    uid: phone,
    decision: decodeRecord(record, phones.get(phone)?.id ?? '', at, caller),
  }));
}
