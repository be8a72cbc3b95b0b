import { randomInt } from 'node:crypto';
import { readChunk } from './chunks.js';
import { POLICY_PREFIX } from './policies.js';
import type { Sql, Transaction } from './store.js';

export interface PhoneRow {
  /** Equal stamps mean equal contents, even after the database has gone back in time. */
  stamp: string;
  bookStamp: string;
  id: string;
  /** A phone that is deleted and made again gets a new one, and so inherits nothing. */
  uid: number;
  revision: number;
  bookRevision: number;
  state: string;
}

export const STAMP = "uid || '.' || revision || '.' || nonce";
export const BOOK_STAMP = "uid || '.' || book_revision || '.' || book_nonce";
const HEAD = `id, uid, revision, book_revision as "bookRevision", ${STAMP} as stamp, ${BOOK_STAMP} as "bookStamp"`;
const ROW = `${HEAD}, state`;

export const nonce = (): number => randomInt(2 ** 47);

/** Leaves `state` empty if the caller has it already, which it says by its stamp. */
export async function findPhone(sql: Sql, id: string, known = ''): Promise<PhoneRow | undefined> {
  const text = `select ${HEAD}, case when ${STAMP} = ? then '' else state end as state from phones where id = ?`;
  return (await sql.query<PhoneRow>(text, [known, id]))[0];
}

/** Reads a phone, and keeps others from changing it or its contacts until the transaction ends. */
export async function lockPhone(tx: Transaction, id: string): Promise<PhoneRow | undefined> {
  return (await tx.query<PhoneRow>(`select ${ROW} from phones where id = ? ${tx.forUpdate}`, [id]))[0];
}

/** Phones, or with their prefix policies. */
export async function listPhones(sql: Sql, prefix: string, after: string, limit: number): Promise<PhoneRow[]> {
  const { rows } = await readChunk<PhoneRow>(
    sql,
    ROW,
    'state',
    'from phones where id > ? and id < ? order by id',
    [prefix + after, prefix + POLICY_PREFIX],
    limit,
  );
  return rows;
}

/** Undefined if the id is taken. */
export async function insertPhone(tx: Transaction, id: string, state: string): Promise<PhoneRow | undefined> {
  const text = `insert into phones (id, revision, nonce, book_nonce, state) values (?, 1, ?, ?, ?)
    on conflict do nothing returning ${HEAD}`;
  const [head] = await tx.query<PhoneRow>(text, [id, nonce(), nonce(), state]);
  return head && { ...head, state };
}

export async function updatePhone(tx: Transaction, old: PhoneRow, revision: number, state: string): Promise<PhoneRow> {
  const text = `update phones set revision = ?, nonce = ?, state = ? where uid = ? returning ${HEAD}`;
  const [head] = await tx.query<PhoneRow>(text, [revision, nonce(), state, old.uid]);
  return { ...old, ...head, state };
}

/** Marks its book as changed. */
export async function restampBook(tx: Transaction, old: PhoneRow): Promise<PhoneRow> {
  const text = `update phones set book_revision = book_revision + 1, book_nonce = ? where uid = ? returning ${HEAD}`;
  const [head] = await tx.query<PhoneRow>(text, [nonce(), old.uid]);
  return { ...old, ...head };
}

/** Its contacts, calls and keys go with it. */
export async function deletePhone(tx: Transaction, uid: number): Promise<void> {
  await tx.query('delete from phones where uid = ?', [uid]);
}

/** Fails as a change would. */
export async function tryWriting(tx: Transaction): Promise<void> {
  await tx.query('update write_check set nonce = ?', [nonce()]);
}
