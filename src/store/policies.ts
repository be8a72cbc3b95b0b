// A policy is stored as a phone is, under an id that no phone can have and that sorts after them all.
import { marks, type Sql, type Transaction } from './store.js';

export const POLICY_PREFIX = '~';

export const isPolicyKey = (key: string): boolean => key.startsWith(POLICY_PREFIX);
export const idOf = (key: string): string => (isPolicyKey(key) ? key.slice(1) : key);
export const policyKey = (id: string): string => POLICY_PREFIX + id;

export async function setInclusions(tx: Transaction, phone: number, policies: string[]): Promise<void> {
  await tx.query('delete from inclusions where phone = ?', [phone]);
  if (policies.length === 0) return;
  const text = `insert into inclusions select cast(? as bigint), uid from phones where id in (${marks(policies.length)})`;
  await tx.query(text, [phone, ...policies.map(policyKey)]);
}

/** Some of the phones that include a policy. */
export async function includers(sql: Sql, policy: number, limit: number): Promise<string[]> {
  const text = 'select id from inclusions join phones on uid = phone where policy = ? limit ?';
  return (await sql.query<{ id: string }>(text, [policy, limit])).map(({ id }) => id);
}
