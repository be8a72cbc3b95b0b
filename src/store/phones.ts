// The rows of phones. Policies are stored in the same table, so all of this serves them too.
import { randomInt } from 'node:crypto';
import type { Stored } from '../core/ruleset.js';
import { turnIfLarge } from '../runtime/turns.js';
import { type Chunk, readChunk } from './chunks.js';
import { POLICY_PREFIX } from './policies.js';
import type { Sql, Store, Transaction } from './store.js';

const PHONES_PER_CHUNK = 250;

/**
 * A row without its state, which may be a megabyte long.
 * A stamp names one version of the contents: equal stamps mean equal contents, even after a restore from a backup.
 */
export interface PhoneHead {
  /** A phone's id, or a policy's id with its prefix. */
  storedId: string;
  /** A phone that is deleted and made again gets a new uid, and so inherits nothing. */
  uid: number;
  revision: number;
  stamp: string;
  bookRevision: number;
  bookStamp: string;
}

export interface PhoneRow extends PhoneHead {
  /** The settings and the stack, as JSON. */
  state: string;
}

export const STAMP = "uid || '.' || revision || '.' || nonce";
export const BOOK_STAMP = "uid || '.' || book_revision || '.' || book_nonce";
const HEAD = `id as "storedId", uid, revision, ${STAMP} as stamp, book_revision as "bookRevision", ${BOOK_STAMP} as "bookStamp"`;
const ROW = `${HEAD}, state`;

export const nonce = (): number => randomInt(2 ** 47);

export async function findHead(sql: Sql, storedId: string): Promise<PhoneHead | undefined> {
  const [head] = await sql.query<PhoneHead>(`select ${HEAD} from phones where id = ?`, [storedId]);
  return head;
}

export async function findPhone(sql: Sql, storedId: string): Promise<PhoneRow | undefined> {
  const [row] = await sql.query<PhoneRow>(`select ${ROW} from phones where id = ?`, [storedId]);
  return row;
}

/** Parses a row's settings and stack. A large one waits for a turn first. */
export async function parseStored({ storedId, state }: PhoneRow): Promise<Stored> {
  await turnIfLarge(storedId, state.length);
  return JSON.parse(state);
}

/** Reads a phone, and keeps others from changing it or its contacts until the transaction ends. */
export async function lockPhone(tx: Transaction, storedId: string): Promise<PhoneRow | undefined> {
  const [row] = await tx.query<PhoneRow>(`select ${ROW} from phones where id = ? ${tx.forUpdate}`, [storedId]);
  return row;
}

/** The phones whose ids follow `afterId`, a chunk at a time. With the prefix of policies, it gives policies. */
export async function* listPhones(store: Store, prefix: string, afterId: string): AsyncGenerator<PhoneRow[]> {
  // Every character of an id sorts before ~, so the stored ids of phones end before "~" and those of policies before "~~".
  const end = prefix + POLICY_PREFIX;
  const source = 'from phones where id > ? and id < ? order by id';
  let after: string | undefined = prefix + afterId;
  while (after !== undefined) {
    const query = { columns: ROW, largeColumn: 'state', source, values: [after, end] };
    const chunk: Chunk<PhoneRow> = await readChunk(store, query, PHONES_PER_CHUNK);
    yield chunk.rows;
    after = chunk.isLast ? undefined : chunk.rows.at(-1)?.storedId;
  }
}

/** Undefined if the stored id is taken. */
export async function insertPhone(tx: Transaction, storedId: string, state: string): Promise<PhoneHead | undefined> {
  const text = `insert into phones (id, revision, nonce, book_nonce, state) values (?, 1, ?, ?, ?)
    on conflict do nothing returning ${HEAD}`;
  const [head] = await tx.query<PhoneHead>(text, [storedId, nonce(), nonce(), state]);
  return head;
}

export async function updatePhone(tx: Transaction, uid: number, revision: number, state: string): Promise<void> {
  await tx.query('update phones set revision = ?, nonce = ?, state = ? where uid = ?', [revision, nonce(), state, uid]);
}

/** Makes every replica load the phone again, although its revision stays as it is. */
export async function restampPhone(tx: Transaction, uid: number): Promise<void> {
  await tx.query('update phones set nonce = ? where uid = ?', [nonce(), uid]);
}

/** Marks a phone's book as changed. */
export async function restampBook(tx: Transaction, uid: number): Promise<void> {
  await tx.query('update phones set book_revision = book_revision + 1, book_nonce = ? where uid = ?', [nonce(), uid]);
}

/** Makes a small write that means nothing, to learn whether a real change would fail. */
export async function tryWriting(tx: Transaction): Promise<void> {
  await tx.query('update write_check set nonce = ?', [nonce()]);
}
