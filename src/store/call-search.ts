// Reads one phone's history, newest first. The database does the filtering, in steps that each take little time.
import type { Disposition } from '../core/input/disposition.js';
import type { Decision } from '../core/phone.js';
import { patternOfAction } from './call-record.js';
import { daysBetween, type StoredCall } from './calls.js';
import { chunkLength } from './chunks.js';
import { DISPOSITION } from './dispositions.js';
import { marks, type Store, type Value } from './store.js';

const CALLS_PER_STEP = 250;
// A search for an action or a disposition passes over most calls without fetching them, so its steps can be longer.
const CALLS_PER_FILTERED_STEP = 2_000;

/** A place in history. Calls of one millisecond are in the order of `seq`. */
export type CallPosition = Pick<StoredCall, 'at' | 'seq'>;
export const NEWEST: CallPosition = { at: Number.MAX_SAFE_INTEGER, seq: 0 };

export interface CallSearch {
  uid: number;
  /** The oldest instant that is wanted. */
  since: number;
  /** Only calls older than this are wanted. */
  before: CallPosition;
  callers?: readonly string[] | 'anonymous';
  /** A few calls with another action may be found too, so check each after decoding it. */
  action?: Decision['action'];
  /** Only calls that ended in one of these ways, if any is given. */
  dispositions?: Disposition[];
}

/** A part of a `where` clause. */
interface Condition {
  text: string;
  values: Value[];
}

/** Gives the calls a chunk at a time. A chunk may be empty although more follow. */
export async function* searchCalls(store: Store, search: CallSearch): AsyncGenerator<StoredCall[]> {
  const ofPhone = { text: 'phone = ?', values: [search.uid] };
  if (search.callers === undefined) return yield* searchWithin(store, ofPhone, search);

  const ofCaller = both(ofPhone, callerIs(search.callers));
  // The index by caller starts with the day, so it is read one day at a time.
  for (const day of await daysWithCalls(store, ofCaller, search))
    yield* searchWithin(store, both(ofCaller, { text: 'day = ?', values: [day] }), search);
}

async function* searchWithin(store: Store, scope: Condition, search: CallSearch): AsyncGenerator<StoredCall[]> {
  const filters = filtersOf(search);
  const limit = filters.length > 0 ? CALLS_PER_FILTERED_STEP : CALLS_PER_STEP;
  let before: CallPosition | undefined = search.before;
  while (before) {
    // Each step first measures the next calls, to learn how many of them can be read at once.
    const remaining = both(scope, between({ at: search.since, seq: 0 }, before));
    const next: (CallPosition & { size: number })[] = await store.query(
      `select at, seq, octet_length(record) as size from calls where ${remaining.text}
       order by at desc, seq desc limit ?`,
      [...remaining.values, limit],
      'chunk',
    );
    const fitting = chunkLength(next, ({ size }) => size);
    const oldest = next[fitting - 1];
    if (!oldest) return;

    const wanted = [between(oldest, before), ...filters].reduce(both, scope);
    const text = `select seq, at, caller, record, ${DISPOSITION} as disposition from calls where ${wanted.text}
      order by at desc, seq desc`;
    yield await store.query<StoredCall>(text, wanted.values);

    const isLastStep = fitting === next.length && next.length < limit;
    before = isLastStep ? undefined : oldest;
  }
}

/** The conditions that no index serves. */
function filtersOf({ action, dispositions = [] }: CallSearch): Condition[] {
  const filters: Condition[] = [];
  if (action) filters.push({ text: 'record like ?', values: [patternOfAction(action)] });
  if (dispositions.length > 0)
    filters.push({ text: `${DISPOSITION} in (${marks(dispositions.length)})`, values: dispositions });
  return filters;
}

/** Newest first. */
async function daysWithCalls(store: Store, ofCaller: Condition, { uid, since, before }: CallSearch): Promise<number[]> {
  const [span] = await store.query<{ first: number | null; last: number | null }>(
    'select (select min(at) from calls where phone = ?) as first, (select max(at) from calls where phone = ?) as last',
    [uid, uid],
  );
  if (!span || span.first === null || span.last === null) return [];
  const days = daysBetween(Math.max(span.first, since), Math.min(span.last, before.at));
  const rows = await store.query<{ day: number }>(
    `select cast(value as bigint) as day from ${store.items}
     where (select 1 from calls where day = cast(value as bigint) and ${ofCaller.text} limit 1) = 1 order by 1 desc`,
    [JSON.stringify(days), ...ofCaller.values],
  );
  return rows.map(({ day }) => day);
}

function callerIs(callers: readonly string[] | 'anonymous'): Condition {
  if (callers === 'anonymous') return { text: 'caller is null', values: [] };
  return { text: `caller in (${marks(callers.length)})`, values: [...callers] };
}

/** Includes the oldest position, and not the newest. */
const between = (oldest: CallPosition, newest: CallPosition): Condition => ({
  text: 'at between ? and ? and (at > ? or seq >= ?) and (at < ? or seq < ?)',
  values: [oldest.at, newest.at, oldest.at, oldest.seq, newest.at, newest.seq],
});

const both = (a: Condition, b: Condition): Condition => ({
  text: `${a.text} and ${b.text}`,
  values: [...a.values, ...b.values],
});
