// The past of some callers over a stretch of time, for forecasts and dry runs. A real call asks lookups.ts instead.
import type { Sighting } from '../core/callers/arrival.js';
import type { EventKind, LookBack } from '../core/callers/past.js';
import { daysBetween } from './calls.js';
import { thoseThatCount } from './dispositions.js';
import { marks, type Sql } from './store.js';

const NUMBERS_PER_QUERY = 200;

export interface StoredEvent extends Required<Sighting> {
  number: string;
  /** The `seq` of its incoming call, or 0 for an outgoing one. */
  seq: number;
}

export interface PastSearch {
  uid: number;
  numbers: readonly string[];
  lookBacks: readonly LookBack[];
  /** Wanted is all that the look-backs could see from any instant between these two. */
  start: number;
  end: number;
  /** For each kind and each 200 numbers, only so many of the newest events are wanted. */
  limit: number;
}

export async function findPast(sql: Sql, search: PastSearch): Promise<StoredEvent[]> {
  const { uid, lookBacks, start, end, limit } = search;
  const found: StoredEvent[][] = [];
  for (const kind of new Set(lookBacks.map((each) => each.kind))) {
    const since = start - Math.max(...lookBacks.filter((each) => each.kind === kind).map(({ max }) => max));
    for (let first = 0; first < search.numbers.length; first += NUMBERS_PER_QUERY) {
      const numbers = search.numbers.slice(first, first + NUMBERS_PER_QUERY);
      const days = kind === 'rang' ? daysBetween(since, end) : [];
      const text = statementFor(kind, marks(days.length), marks(numbers.length), limit);
      found.push(await sql.query<StoredEvent>(text, [...days, uid, ...numbers, since, end]));
    }
  }
  return found.flat();
}

function statementFor(kind: EventKind, days: string, numbers: string, limit: number): string {
  if (kind !== 'rang') {
    return `select kind, at, '' as id, number, coalesce(call_seq, 0) as seq from known_callers
      where phone = ? and number in (${numbers}) and kind = '${kind}' and at between ? and ? order by at desc limit ${limit}`;
  }
  const search = `from calls where day in (${days}) and phone = ? and caller in (${numbers}) and at between ? and ?
    order by day desc, at desc`;
  return `select 'rang' as kind, at, call_id as id, caller as number, seq from ${thoseThatCount(search, limit)}`;
}
