// A policy is stored as a phone is, under a stored id that no phone can have and that sorts after them all.
// A phone's stored id is its id.
import { marks, type Sql, type Transaction } from './store.js';

export const POLICY_PREFIX = '~';

export const isPolicyRow = (storedId: string): boolean => storedId.startsWith(POLICY_PREFIX);
export const idOf = (storedId: string): string => (isPolicyRow(storedId) ? storedId.slice(1) : storedId);
export const storedIdOfPolicy = (id: string): string => POLICY_PREFIX + id;

/** Keeps these policies from being deleted until the transaction ends. Gives the ids of those that exist. */
export async function lockPolicies(tx: Transaction, ids: readonly string[]): Promise<string[]> {
  const existing = new Set<string>();
  // Everyone locks in the same order, so that two phones cannot wait for each other.
  for (const id of ids.toSorted()) {
    const [row] = await tx.query(`select uid from phones where id = ? ${tx.forUpdate}`, [storedIdOfPolicy(id)]);
    if (row) existing.add(id);
  }
  return ids.filter((id) => existing.has(id));
}

/** Records which policies a phone includes. The caller must hold their locks. */
export async function setInclusions(tx: Transaction, uid: number, ids: readonly string[]): Promise<void> {
  await tx.query('delete from inclusions where phone = ?', [uid]);
  if (ids.length === 0) return;
  const text = `insert into inclusions select cast(? as bigint), uid from phones where id in (${marks(ids.length)})`;
  await tx.query(text, [uid, ...ids.map(storedIdOfPolicy)]);
}

export async function countInclusions(sql: Sql, uid: number): Promise<number> {
  const [row] = await sql.query<{ count: number }>('select count(*) as count from inclusions where phone = ?', [uid]);
  return row?.count ?? 0;
}

/** The ids of up to `limit` phones that include a policy. */
export async function phonesIncluding(sql: Sql, policyUid: number, limit: number): Promise<string[]> {
  const text = 'select id from inclusions join phones on uid = phone where policy = ? limit ?';
  const rows = await sql.query<{ id: string }>(text, [policyUid, limit]);
  return rows.map(({ id }) => id);
}
