import type { Sql, Transaction } from './store.js';

/** Enough to tell whether a cached phone is current. */
export interface Stamp {
  /** Never used twice, so a phone that is deleted and made again inherits nothing. */
  uid: number;
  revision: number;
  bookRevision: number;
}

export interface PhoneRow extends Stamp {
  id: string;
  state: string;
}

export const STAMP = 'uid, revision, book_revision as "bookRevision"';
const ROW = `${STAMP}, id, state`;

export async function findPhone(sql: Sql, id: string): Promise<PhoneRow | undefined> {
  return (await sql.query<PhoneRow>(`select ${ROW} from phones where id = ?`, [id]))[0];
}

/** Reads a phone, and keeps others from changing it or its contacts until the transaction ends. */
export async function lockPhone(tx: Transaction, id: string): Promise<PhoneRow | undefined> {
  return (await tx.query<PhoneRow>(`select ${ROW} from phones where id = ? ${tx.forUpdate}`, [id]))[0];
}

export function listPhones(sql: Sql, after: string, limit: number): Promise<PhoneRow[]> {
  return sql.query(`select ${ROW} from phones where id > ? order by id limit ?`, [after, limit]);
}

/** Undefined if the id is taken. */
export async function insertPhone(tx: Transaction, id: string, state: string): Promise<PhoneRow | undefined> {
  const text = `insert into phones (id, revision, state) values (?, 1, ?) on conflict do nothing returning ${ROW}`;
  return (await tx.query<PhoneRow>(text, [id, state]))[0];
}

export async function updatePhone(tx: Transaction, { uid, revision, state }: PhoneRow): Promise<void> {
  await tx.query('update phones set revision = ?, state = ? where uid = ?', [revision, state, uid]);
}

/** Its contacts, calls and keys go with it. */
export async function deletePhone(tx: Transaction, uid: number): Promise<void> {
  await tx.query('delete from phones where uid = ?', [uid]);
}
