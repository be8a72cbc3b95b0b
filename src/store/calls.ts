import type { IncomingCall } from '../core/callers/call.js';
import type { Decision } from '../core/phone.js';
import { DAY } from '../core/time/time.js';
import { encodeRecord, type RecordedCall, RINGS } from './call-record.js';
import type { Store, Transaction } from './store.js';

/** A call as it is read from the database. */
export interface StoredCall extends RecordedCall {
  /** Calls are numbered in the order in which they were stored. */
  seq: number;
}

/** A call as it is written. */
export type CallRow = [uid: number, at: number, caller: string | null, callId: string, record: string, phoneId: string];

const RECORD = 4;

/** A call with no id of its own takes its decision's, so that writing it twice stores it once. */
export function toCallRow(uid: number, call: IncomingCall, decision: Decision): CallRow {
  return [uid, call.at, call.caller.number, call.callId ?? decision.id, encodeRecord(decision, call), decision.phone];
}

/**
 * Leaves out calls that are stored already, and those of phones that have been deleted since.
 * After a restore another phone may have the same uid, so the id must agree too.
 *
 * A queue offers one call again and again. If it rings after it was turned away, that decision takes the first one's place,
 * or history would show a call that was rejected and answered.
 */
export function insertCalls(store: Store, rows: CallRow[]): Promise<void> {
  // The check of the phone is a subquery, because a join would reorder calls that share a millisecond.
  return store.append(
    `insert into calls (phone, at, caller, call_id, record)
     select cast(column1 as bigint), cast(column2 as bigint), column3, column4, column5
     from (values (?, ?, ?, ?, ?, ?)) as batch
     where (select 1 from phones where uid = cast(column1 as bigint) and id = column6) = 1
     on conflict (phone, call_id) do update set record = excluded.record
     where excluded.caller is not distinct from calls.caller
       and excluded.record like '%${RINGS}%' and calls.record not like '%${RINGS}%'`,
    oneForEachCall(rows),
  );
}

/** Does the same among the rows themselves, because PostgreSQL refuses a statement that meets one call twice. */
function oneForEachCall(rows: CallRow[]): CallRow[] {
  const byCall = new Map<string, CallRow>();
  for (const row of rows) {
    const [uid, , , callId, record, phoneId] = row;
    const key = `${uid} ${phoneId} ${callId}`;
    const first = byCall.get(key);
    if (!first || (record.includes(RINGS) && !first[RECORD].includes(RINGS))) byCall.set(key, row);
  }
  return [...byCall.values()];
}

export function daysBetween(from: number, to: number): number[] {
  const days: number[] = [];
  for (let day = Math.floor(from / DAY); day * DAY <= to; day++) days.push(day);
  return days;
}

/** Deletes up to `limit` calls from before an instant, and says how many. */
export async function pruneCalls(tx: Transaction, before: number, limit: number): Promise<number> {
  const text = 'delete from calls where seq in (select seq from calls where at < ? order by at limit ?) returning seq';
  return (await tx.query(text, [before, limit])).length;
}

/** Deletes up to `limit` of a phone's calls up to `lastSeq`, newest first, and says how many. */
export async function clearCalls(tx: Transaction, uid: number, lastSeq: number, limit: number): Promise<number> {
  const newest = 'select seq from calls where phone = ? and seq <= ? order by at desc limit ?';
  return (await tx.query(`delete from calls where seq in (${newest}) returning seq`, [uid, lastSeq, limit])).length;
}
