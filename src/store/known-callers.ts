// Whom a phone has dialled, and who has passed its screening. History's index starts with the day, so it could answer for
// a month only day by day. This table answers in one step. A pass names its call, and is deleted with it.
import { LIMITS } from '../core/input/limits.js';
import { COUNTS_AS_PASS } from './dispositions.js';
import { marks, type Transaction } from './store.js';

const IS_OUTGOING = 'call_seq is null';

/** Beyond the limit, the phone's oldest outgoing call goes. The caller must hold the phone's lock. */
export async function insertOutgoing(tx: Transaction, uid: number, number: string, at: number): Promise<void> {
  await tx.query("insert into known_callers (phone, number, kind, at) values (?, ?, 'dialled', ?)", [uid, number, at]);
  const ofPhone = `from known_callers where phone = ? and ${IS_OUTGOING}`;
  const newestToGo = `select seq ${ofPhone} order by seq desc limit 1 offset ${LIMITS.outgoingCalls}`;
  await tx.query(`delete ${ofPhone} and seq <= (${newestToGo})`, [uid, uid]);
}

/** Makes the passes of these calls agree with their latest reports. */
export async function updatePasses(tx: Transaction, callSeqs: number[]): Promise<void> {
  const among = `in (${marks(callSeqs.length)})`;
  // The lock keeps a call from being pruned, and another replica from doing this, between the two statements.
  await tx.query(`select seq from calls where seq ${among} order by seq ${tx.forUpdate}`, callSeqs);
  await tx.query(`delete from known_callers where call_seq ${among}`, callSeqs);
  await tx.query(
    `insert into known_callers (phone, number, kind, at, call_seq)
     select phone, caller, 'passed', at, seq from calls where seq ${among} and ${COUNTS_AS_PASS}`,
    callSeqs,
  );
}

export async function clearOutgoing(tx: Transaction, uid: number): Promise<void> {
  await tx.query(`delete from known_callers where phone = ? and ${IS_OUTGOING}`, [uid]);
}

/** Deletes up to `limit` outgoing calls from before an instant, and says how many. */
export async function pruneOutgoing(tx: Transaction, before: number, limit: number): Promise<number> {
  const oldest = `select seq from known_callers where at < ? and ${IS_OUTGOING} order by at limit ?`;
  return (await tx.query(`delete from known_callers where seq in (${oldest}) returning seq`, [before, limit])).length;
}
