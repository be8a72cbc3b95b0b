import type { Contact } from '../core/callers/contact.js';
import { logBookChange } from './book-changes.js';
import { type Chunk, chunkLength, readChunk } from './chunks.js';
import { type PhoneHead, restampBook } from './phones.js';
import { marks, type Store, type Transaction } from './store.js';

const CONTACTS_PER_CHUNK = 1_000;

export interface BookChange {
  /** Empties the book first. */
  clear?: boolean;
  /** The ids of the entries to delete. */
  remove?: string[];
  put?: Contact[];
}

export interface ContactRow {
  id: string;
  /** The contact without its id, as JSON. */
  entry: string;
}

export function toContact({ id, entry }: ContactRow): Contact {
  const { name, numbers, groups } = JSON.parse(entry);
  return { id, name, numbers, groups };
}

/** The contacts whose ids follow `afterId`, a chunk at a time. */
export async function* listContacts(store: Store, uid: number, afterId = ''): AsyncGenerator<ContactRow[]> {
  const source = 'from contacts where phone = ? and id > ? order by id';
  let after: string | undefined = afterId;
  while (after !== undefined) {
    const query = { columns: 'id, entry', largeColumn: 'entry', source, values: [uid, after] };
    const chunk: Chunk<ContactRow> = await readChunk(store, query, CONTACTS_PER_CHUNK);
    yield chunk.rows;
    after = chunk.isLast ? undefined : chunk.rows.at(-1)?.id;
  }
}

/** The caller must hold the phone's lock. */
export async function changeBook(tx: Transaction, phone: PhoneHead, change: BookChange): Promise<void> {
  const { clear, remove = [], put = [] } = change;
  if (clear) await tx.query('delete from contacts where phone = ?', [phone.uid]);
  for (let start = 0; start < remove.length; start += CONTACTS_PER_CHUNK) {
    const ids = remove.slice(start, start + CONTACTS_PER_CHUNK);
    await tx.query(`delete from contacts where phone = ? and id in (${marks(ids.length)})`, [phone.uid, ...ids]);
  }
  await putContacts(tx, phone.uid, put);

  const touchedIds = put.map(({ id }) => id).concat(remove);
  await logBookChange(tx, phone, clear ? 'all' : touchedIds);
  await restampBook(tx, phone.uid);
}

const estimateBytes = ({ numbers, groups }: Contact): number => 200 + 20 * numbers.length + 100 * groups.length;

/** Writes in chunks, so that calls are answered in between. */
async function putContacts(tx: Transaction, uid: number, contacts: Contact[]): Promise<void> {
  let start = 0;
  while (start < contacts.length) {
    const chunk = contacts.slice(start, start + chunkLength(contacts, estimateBytes, start));
    // Without "where true", SQLite would read "on conflict" as the condition of a join.
    await tx.insert(
      `insert into contacts (phone, id, entry)
       select cast(column1 as bigint), column2, column3 from (values (?, ?, ?)) as batch where true
       on conflict (phone, id) do update set entry = excluded.entry`,
      chunk.map(({ id, ...entry }) => [uid, id, JSON.stringify(entry)]),
    );
    start += chunk.length;
  }
}
