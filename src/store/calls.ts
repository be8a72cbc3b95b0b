import { LRUCache } from 'lru-cache';
import type { Arrival, Sighting } from '../core/callers/arrival.js';
import type { IncomingCall } from '../core/callers/call.js';
import { LIMITS } from '../core/input/limits.js';
import type { Decision } from '../core/phone.js';
import { DAY } from '../core/time/time.js';
import { decodeRecord, encodeRecord } from './call-record.js';
import { readChunk } from './chunks.js';
import { BOOK_STAMP, STAMP, type Stamps } from './phones.js';
import { marks, type Sql, type Store, type Transaction, type Value } from './store.js';

// Leaves a call time to be answered from memory well within half a second.
const CALL_PATIENCE = 250;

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
export function insertCalls(tx: Transaction, rows: CallRow[]): Promise<void> {
  // A subquery rather than a join, which would reorder calls that share a millisecond.
  return tx.insert(
    `insert into calls (phone, at, caller, call_id, record)
     select cast(column1 as bigint), cast(column2 as bigint), column3, column4, column5
     from (values (?, ?, ?, ?, ?, ?)) as batch
     where (select 1 from phones where uid = cast(column1 as bigint) and id = column6) = 1
     on conflict do nothing`,
    rows,
  );
}

function daysBetween(from: number, to: number): number[] {
  const days: number[] = [];
  for (let day = Math.floor(from / DAY); day * DAY <= to; day++) days.push(day);
  return days;
}

const lookUps = new LRUCache<number, string>({ max: 200 });

/** The arguments are counts, each under 1,000. */
function lookUpText(days: number, numbers: number, ranges: number): string {
  const key = (days * 1_000 + numbers) * 1_000 + ranges;
  let text = lookUps.get(key);
  if (!text) {
    const earlier = `select string_agg(at || ' ' || call_id, '\n') from (select at, call_id from calls
      where day in (${marks(days)}) and phone = uid and caller in (${marks(numbers)})
      and at between ? and ? and call_id <> ? limit ${LIMITS.repeatCount}) as found`;
    const columns = Array.from({ length: ranges }, (_, index) => `(${earlier}) as earlier${index}`);
    // With `id = ?`, SQLite would pass over phone_stamps and read the whole row.
    text = `select ${[`${STAMP} as stamp, ${BOOK_STAMP} as "bookStamp"`, ...columns].join(', ')} from phones where id between ? and ?`;
    lookUps.set(key, text);
  }
  return text;
}

/** The one query that a call needs: whether the cached phone is current, and earlier calls in each range. */
export async function lookUpCall(
  store: Store,
  id: string,
  { call: { at, callId }, numbers, repeats }: Arrival,
): Promise<{ stamps: Stamps; earlier: Sighting[] } | undefined> {
  const ranges = numbers.length > 0 ? repeats : [];
  const days = daysBetween(at - ranges.reduce((longest, { max }) => Math.max(longest, max), 0), at);
  const values: Value[] = [];
  for (const { min, max } of ranges) values.push(...days, ...numbers, at - max, at - min, callId ?? '');
  values.push(id, id);
  const [row] = await store.query<Stamps & Record<string, string | null>>(
    lookUpText(days.length, numbers.length, ranges.length),
    values,
    CALL_PATIENCE,
  );
  // The two stamps come first.
  return (
    row && {
      stamps: row,
      earlier: Object.values(row)
        .slice(2)
        .flatMap((lines) => (lines === null ? [] : String(lines).split('\n')))
        .map((line) => ({ at: Number.parseInt(line, 10), id: line.slice(line.indexOf(' ') + 1) })),
    }
  );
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
  const rows = await readChunk<{ seq: number; at: number; caller: string | null; record: string }>(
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
