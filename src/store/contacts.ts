import type { Contact } from '../core/callers/contact.js';
import { chunkLength, readChunk } from './chunks.js';
import { type PhoneRow, restampBook } from './phones.js';
import type { Sql, Transaction } from './store.js';

const sizeOf = ({ numbers, groups }: Contact): number => 200 + 20 * numbers.length + 100 * groups.length;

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

export async function listContacts(
  sql: Sql,
  phone: number,
  after: string,
  limit: number,
): Promise<{ rows: Contact[]; isLast: boolean }> {
  const from = 'from contacts where phone = ? and id > ? order by id';
  const { rows, isLast } = await readChunk<{ id: string; entry: string }>(
    sql,
    'id, entry',
    'entry',
    from,
    [phone, after],
    limit,
  );
  return { rows: rows.map(toContact), isLast };
}

/** Gives the phone's row with its new stamp. */
export async function changeBook(
  tx: Transaction,
  row: PhoneRow,
  { clear, remove, put = [] }: BookChange,
): Promise<PhoneRow> {
  if (clear) await tx.query('delete from contacts where phone = ?', [row.uid]);
  if (remove) await tx.query('delete from contacts where phone = ? and id = ?', [row.uid, remove]);
  // In pieces, so that calls are answered in between.
  for (let start = 0; start < put.length; ) {
    const piece = put.slice(start, start + chunkLength(put, sizeOf, start));
    await tx.insert(
      `insert into contacts (phone, id, entry)
       select cast(column1 as bigint), column2, column3 from (values (?, ?, ?)) as batch where true
       on conflict (phone, id) do update set entry = excluded.entry`,
      piece.map(({ id, ...entry }) => [row.uid, id, JSON.stringify(entry)]),
    );
    start += piece.length;
  }
  return restampBook(tx, row);
}
