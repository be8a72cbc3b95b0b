// A row can hold a megabyte, so a count of rows alone bounds neither memory nor time.
import type { Store, Value } from './store.js';

const CHUNK_BYTES = 256_000;

/** How many items from `start` on fit in a chunk. The first always fits, however large it is. */
export function chunkLength<T>(
  list: readonly T[],
  sizeOf: (item: T) => number,
  start = 0,
  maxSize = CHUNK_BYTES,
): number {
  let end = start;
  let size = 0;
  while (end < list.length && size < maxSize) size += sizeOf(list[end++] as T);
  return end - start;
}

interface ChunkQuery {
  columns: string;
  /** The column whose size decides how many rows fit. */
  largeColumn: string;
  /** The statement from `from` to the end of `order by`. */
  source: string;
  values: Value[];
}

export interface Chunk<Row> {
  rows: Row[];
  /** No row follows these. */
  isLast: boolean;
}

/** Reads up to `limit` rows. It asks for their sizes first, and reads fewer if they would be too much at once. */
export async function readChunk<Row>(store: Store, query: ChunkQuery, limit: number): Promise<Chunk<Row>> {
  const { columns, largeColumn, source, values } = query;
  const sizesText = `select octet_length(${largeColumn}) as size ${source} limit ?`;
  const sizes = await store.query<{ size: number }>(sizesText, [...values, limit], 'chunk');
  if (sizes.length === 0) return { rows: [], isLast: true };

  const fitting = chunkLength(sizes, ({ size }) => size);
  // If all rows fit, ask for one more. Getting fewer than were asked for then proves that they are the last.
  const wanted = fitting < sizes.length ? fitting : Math.min(fitting + 1, limit);
  const rows = await store.query<Row>(`select ${columns} ${source} limit ?`, [...values, wanted], 'chunk');
  return { rows, isLast: rows.length < wanted };
}
