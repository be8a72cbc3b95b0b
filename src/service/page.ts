import { InputError } from '../core/input/errors.js';

export interface PageRequest {
  limit?: number;
  cursor?: string;
}

export interface Page<T> {
  items: T[];
  /** The cursor of the next page, or null on the last. */
  next: string | null;
}

export const DEFAULT_PAGE_SIZE = 100;

/** Asks for one item more than fits, to learn whether another page follows. */
export async function readPage<T>(
  { limit = DEFAULT_PAGE_SIZE, cursor }: PageRequest,
  list: (after: string, limit: number) => Promise<T[]>,
  keyOf: (item: T) => string,
): Promise<Page<T>> {
  // Encoded, because an id may hold a plus, which a query string would turn into a space.
  const after = Buffer.from(cursor ?? '', 'base64url').toString();
  if (cursor && !/^[\w.@+-]+$/.test(after)) throw badCursor();
  const items = await list(after, limit + 1);
  const last = items.length > limit ? items[limit - 1] : undefined;
  return { items: items.slice(0, limit), next: last ? Buffer.from(keyOf(last)).toString('base64url') : null };
}

export const badCursor = (): Error =>
  new InputError('Not a cursor of this list. Send the "next" of the page before.', '/cursor');
