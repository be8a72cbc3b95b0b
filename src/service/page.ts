import { InputError } from '../core/input/errors.js';
import { inTurns, turn, turnIfLarge } from '../runtime/turns.js';

export const DEFAULT_PAGE_SIZE = 100;
const MAX_BYTES = 4_000_000;

export interface PageRequest {
  limit?: number;
  cursor?: string;
  /** Stops the reading once the client has left. */
  signal?: AbortSignal;
}

export interface Page {
  /** Each item as JSON. It had to be written to be weighed, and the reply need not write it again. */
  items: string[];
  /** The cursor of the next page, or null on the last. */
  next: string | null;
}

interface List<Row> {
  /** The rows that follow a position, or all rows if there is no position. */
  chunksAfter(position: string | undefined): AsyncIterable<Row[]>;
  positionOf(row: Row): string;
  /** The item that a row becomes. Undefined leaves the row out. */
  show(row: Row): object | undefined;
}

/** Reads on until an item does not fit on the page, which is how it learns that another page follows. */
export async function readPage<Row>(lane: string, request: PageRequest, list: List<Row>): Promise<Page> {
  const { limit = DEFAULT_PAGE_SIZE, cursor, signal } = request;
  const page: Page = { items: [], next: null };
  let bytes = 0;
  let lastPosition = '';

  function add(row: Row): void {
    const item = page.next === null ? list.show(row) : undefined;
    if (!item) return;
    const json = JSON.stringify(item);
    bytes += Buffer.byteLength(json);
    const isFull = page.items.length === limit || (bytes > MAX_BYTES && page.items.length > 0);
    if (isFull) page.next = toCursor(lastPosition);
    else page.items.push(json);
    lastPosition = list.positionOf(row);
  }

  for await (const rows of list.chunksAfter(cursor ? fromCursor(cursor) : undefined)) {
    await turn(lane);
    signal?.throwIfAborted();
    await inTurns(lane, rows, add);
    if (page.next !== null) break;
  }
  // This turn is for sending the reply.
  await turnIfLarge(lane, bytes);
  return page;
}

// A cursor is an encoded position, because an id may hold a plus, which a query string would turn into a space.
const toCursor = (position: string): string => Buffer.from(position).toString('base64url');

function fromCursor(cursor: string): string {
  const position = Buffer.from(cursor, 'base64url').toString();
  if (!/^[\w.@+-]+$/.test(position)) throw badCursor();
  return position;
}

export const badCursor = (): Error =>
  new InputError('Not a cursor of this list. Send the "next" of the page before.', '/cursor');
