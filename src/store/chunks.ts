// A row can hold a megabyte, so a count of rows alone bounds neither memory nor time.
import type { Sql, Value } from './store.js';

const CHUNK_BYTES = 256_000;

/** How many of these, from `start`, make a chunk: at least one, if there is one. */
export function chunkLength<T>(
  list: readonly T[],
  sizeOf: (item: T) => number,
  start = 0,
  bytes = CHUNK_BYTES,
): number {
  let end = start;
  for (let total = 0; end < list.length && total < bytes; end++) total += sizeOf(list[end] as T);
  return end - start;
}

/** Up to `limit` rows, and fewer if their `large` column makes them too much at once. */
export async function readChunk<Row>(
  sql: Sql,
  columns: string,
  large: string,
  from: string,
  values: Value[],
  limit: number,
): Promise<{ rows: Row[]; isLast: boolean }> {
  const sizes = await sql.query<{ size: number }>(`select octet_length(${large}) as size ${from} limit ?`, [
    ...values,
    limit,
  ]);
  if (sizes.length === 0) return { rows: [], isLast: true };
  // One more than was seen, if all fit: what comes back then shows by itself that it is the end.
  const fitting = chunkLength(sizes, ({ size }) => size);
  const wanted = fitting < sizes.length ? fitting : Math.min(fitting + 1, limit);
  const rows = await sql.query<Row>(`select ${columns} ${from} limit ?`, [...values, wanted]);
  return { rows, isLast: rows.length < wanted };
}
