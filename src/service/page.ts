import { InputError } from '../core/input/errors.js';
import { inTurns, LARGE, turn } from '../runtime/turns.js';

export interface PageRequest {
  limit?: number;
  cursor?: string;
}

export interface Page<T> {
  items: T[];
  /** The cursor of the next page, or null on the last. */
  next: string | null;
}

export interface List<Row, T> {
  /** Up to `limit` rows that follow a key. None means the end. */
  read(after: string, limit: number): Promise<Row[]>;
  keyOf(row: Row): string;
  /** Undefined leaves the row out. */
  show(row: Row): T | undefined;
}

export const DEFAULT_PAGE_SIZE = 100;
const ROWS_PER_READ = 250;
const MAX_BYTES = 4_000_000;

/** Reads on until one item more than fits has turned up, to learn whether another page follows. */
export async function readPage<Row, T>(
  { limit = DEFAULT_PAGE_SIZE, cursor }: PageRequest,
  { read, keyOf, show }: List<Row, T>,
): Promise<Page<T>> {
  // Encoded, because an id may hold a plus, which a query string would turn into a space.
  let after = Buffer.from(cursor ?? '', 'base64url').toString();
  if (cursor && !/^[\w.@+-]+$/.test(after)) throw badCursor();
  const page: Page<T> = { items: [], next: null };
  let bytes = 0;
  for (let wanted = Math.min(limit + 1, ROWS_PER_READ); !page.next; wanted = ROWS_PER_READ) {
    const rows = await read(after, wanted);
    if (rows.length === 0) break;
    await turn();
    await inTurns(rows, (row) => {
      const item = page.next ? undefined : show(row);
      bytes += item ? Buffer.byteLength(JSON.stringify(item)) : 0;
      if (item && (page.items.length === limit || (bytes > MAX_BYTES && page.items.length > 0)))
        page.next = Buffer.from(after).toString('base64url');
      else if (item) page.items.push(item);
      after = keyOf(row);
    });
  }
  if (bytes > LARGE) await turn();
  return page;
}

export const badCursor = (): Error =>
  new InputError('Not a cursor of this list. Send the "next" of the page before.', '/cursor');
