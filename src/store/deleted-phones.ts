// Deleting two million calls takes minutes. So a deleted phone's row stays for as long as its calls do, emptied and under
// a stored id that no request can name. The row is also the note of what is left to do, which survives a crash.
import { clearCalls } from './calls.js';
import { clearOutgoing } from './known-callers.js';
import type { PhoneHead } from './phones.js';
import type { Transaction } from './store.js';

/** These sort after every phone and policy, so no list reaches them. */
const DELETED_PREFIX = '~~';
const OWNED_TABLES = ['contacts', 'book_changes', 'calendars', 'inclusions'];

/** Deletes all of a phone or a policy but its calls, and frees its id. The caller must hold its lock. */
export async function deletePhone(tx: Transaction, { uid, storedId }: PhoneHead): Promise<void> {
  await tx.query('delete from access_keys where phone = ?', [storedId]);
  for (const table of OWNED_TABLES) await tx.query(`delete from ${table} where phone = ?`, [uid]);
  await clearOutgoing(tx, uid);
  await tx.query("update phones set id = ?, state = '{}' where uid = ?", [DELETED_PREFIX + uid, uid]);
  await dropIfEmpty(tx, uid);
}

/** Deletes up to `limit` calls of a deleted phone. Gives false if there is no such phone left. */
export async function pruneDeletedPhone(tx: Transaction, limit: number): Promise<boolean> {
  const text = 'select uid from phones where id > ? order by id limit 1';
  const [phone] = await tx.query<{ uid: number }>(text, [DELETED_PREFIX]);
  if (!phone) return false;
  await clearCalls(tx, phone.uid, Number.MAX_SAFE_INTEGER, limit);
  await dropIfEmpty(tx, phone.uid);
  return true;
}

async function dropIfEmpty(tx: Transaction, uid: number): Promise<void> {
  await tx.query('delete from phones where uid = ? and (select max(at) from calls where phone = ?) is null', [
    uid,
    uid,
  ]);
}
