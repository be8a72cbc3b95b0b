import type { Contact } from '../core/callers/contact.js';
import type { Sql, Transaction } from './store.js';

const CONTACTS_PER_WRITE = 1_000;

export interface BookChange {
  /** Empties the book first. */
  clear?: boolean;
  remove?: string;
  put?: Contact[];
}

function toContact({ id, entry }: { id: string; entry: string }): Contact {
  const { name, numbers, groups } = JSON.parse(entry);
  return { id, name, numbers, groups };
}

export async function listContacts(sql: Sql, phone: number, after: string, limit: number): Promise<Contact[]> {
  const text = 'select id, entry from contacts where phone = ? and id > ? order by id limit ?';
  return (await sql.query<{ id: string; entry: string }>(text, [phone, after, limit])).map(toContact);
}

export async function changeBook(
  tx: Transaction,
  phone: number,
  { clear, remove, put = [] }: BookChange,
): Promise<void> {
  if (clear) await tx.query('delete from contacts where phone = ?', [phone]);
  if (remove) await tx.query('delete from contacts where phone = ? and id = ?', [phone, remove]);
  // In pieces, so that calls are answered in between.
  for (let start = 0; start < put.length; start += CONTACTS_PER_WRITE) {
    await tx.insert(
      `insert into contacts (phone, id, entry) values (?, ?, ?)
       on conflict (phone, id) do update set entry = excluded.entry`,
      put.slice(start, start + CONTACTS_PER_WRITE).map(({ id, ...entry }) => [phone, id, JSON.stringify(entry)]),
    );
  }
  await tx.query('update phones set book_revision = book_revision + 1 where uid = ?', [phone]);
}
