// The one query that a call makes. It checks that the cached phone is current, and finds the caller's past.
// Calls that arrive together share one statement.
import type { Arrival, Sighting } from '../core/callers/arrival.js';
import type { EventKind, LookBack } from '../core/callers/past.js';
import { LIMITS } from '../core/input/limits.js';
import { daysBetween } from './calls.js';
import { chunkLength } from './chunks.js';
import { thoseThatCount } from './dispositions.js';
import { BOOK_STAMP, STAMP } from './phones.js';
import { type Store, StoreUnavailable } from './store.js';

const ITEMS_PER_STATEMENT = 500;
const SEARCHES_PER_QUESTION = 200;

/** The stamps that the cached copy of a phone or a policy has. */
export interface ExpectedStamps {
  storedId: string;
  stamp: string;
  bookStamp: string;
}

/** Looks for one kind of event with one number, between two instants. Calls are looked for a day at a time. */
type CallerSearch = [kind: EventKind, uid: number, number: string, from: number, to: number, day?: number];

interface Findings {
  /** The database has every stamp that was expected. */
  isCurrent: boolean;
  past: Sighting[];
}

interface Question {
  expected: readonly ExpectedStamps[];
  searches: CallerSearch[];
  resolve(answer: Findings): void;
  reject(error: unknown): void;
}

/** The statement gives rows only for stamps that differ and searches that find something, so most calls get none. */
interface ResultRow {
  /** The place of its question in the statement. */
  question: number;
  /** Null if the row reports a stamp that differs. */
  kind: EventKind | null;
  /** What a search found: a line "at id" for each event. */
  sightings: string | null;
}

// Each parameter of the statement is a JSON list, which `store.items` turns into rows.
// Their items are arrays, which keeps them short.
type StampItem = [question: number, storedId: string, stamps: string];
type SearchItem = [question: number, ...CallerSearch];

// The SQL that reads each field of an item.
const textAt = (place: number): string => `value ->> ${place}`;
const integerAt = (place: number): string => `cast(value ->> ${place} as bigint)`;
const QUESTION = integerAt(0);
const STAMP_ITEM = { storedId: textAt(1), stamps: textAt(2) };
const SEARCH_ITEM = {
  kind: textAt(1),
  uid: integerAt(2),
  number: textAt(3),
  from: integerAt(4),
  to: integerAt(5),
  day: integerAt(6),
};
const IS_IN_TIME = `at between ${SEARCH_ITEM.from} and ${SEARCH_ITEM.to}`;

// With `id = …`, SQLite would pass over the index phone_stamps and read the whole row.
// With `not exists`, PostgreSQL would read every phone.
const differs = (storedStamps: string): string => `
  (select ${storedStamps} from phones where id between ${STAMP_ITEM.storedId} and ${STAMP_ITEM.storedId} order by id limit 1)
  is distinct from ${STAMP_ITEM.stamps}`;

const CALLS = `from calls where day = ${SEARCH_ITEM.day} and phone = ${SEARCH_ITEM.uid} and caller = ${SEARCH_ITEM.number}
  and ${IS_IN_TIME}`;
const KNOWN = `from known_callers where phone = ${SEARCH_ITEM.uid} and number = ${SEARCH_ITEM.number}
  and kind = ${SEARCH_ITEM.kind} and ${IS_IN_TIME}`;
// One more than a rule can ask for, because one of them may be an earlier delivery of this same call.
const ENOUGH_CALLS = LIMITS.repeatCount + 1;
// A caller who has failed screening this often since their last other call is no repeat caller.
const CALLS_LOOKED_AT = 100;

/** A statement has only the parts that its calls need, because planning them is most of PostgreSQL's cost. */
const partsFor = (items: string): Record<'stamps' | 'calls' | 'known', string> => ({
  stamps: `select ${QUESTION} as question, null as kind, null as sightings from ${items}
    where ${differs(`${STAMP} || ' ' || ${BOOK_STAMP}`)}`,
  calls: `select ${QUESTION}, 'rang', (select string_agg(at || ' ' || call_id, '\n') from (
      select at, call_id from ${thoseThatCount(`${CALLS} order by at desc`, CALLS_LOOKED_AT)} limit ${ENOUGH_CALLS}) as enough)
    from ${items} where exists (select 1 ${CALLS})`,
  // These look-backs ask for one event, so the latest is enough, and its id is left empty.
  // The outer limit is never reached: it keeps the database from copying the search into the condition, and planning it twice.
  known: `select * from (select ${QUESTION}, ${SEARCH_ITEM.kind}, (select at || ' ' ${KNOWN} order by at desc limit 1) as latest
    from ${items} limit ${ITEMS_PER_STATEMENT * 10}) as searched where latest is not null`,
});

function readSightings(kind: EventKind, text: string | null): Sighting[] {
  return (text?.split('\n') ?? []).map((line) => {
    const space = line.indexOf(' ');
    return { kind, at: Number(line.slice(0, space)), id: line.slice(space + 1) };
  });
}

export class Lookups {
  readonly #store: Store;
  readonly #parts: ReturnType<typeof partsFor>;
  readonly #waiting: Question[] = [];
  #isBusy = false;

  constructor(store: Store) {
    this.#store = store;
    this.#parts = partsFor(store.items);
  }

  /** The statement begins after this was called, so it cannot miss a change that was acknowledged before. */
  ask(expected: readonly ExpectedStamps[], allSearches?: Iterator<CallerSearch>): Promise<Findings> {
    const searches = allSearches ? take(allSearches, SEARCHES_PER_QUESTION) : [];
    const answer = this.#enqueue(expected, searches);
    if (searches.length < SEARCHES_PER_QUESTION) return answer;
    // A call with very many searches queues again for the rest, so that it does not hold up the other calls.
    return answer.then(async ({ isCurrent, past }) => {
      const rest = await this.ask([], allSearches);
      return { isCurrent, past: [...past, ...rest.past] };
    });
  }

  #enqueue(expected: readonly ExpectedStamps[], searches: CallerSearch[]): Promise<Findings> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ expected, searches, resolve, reject });
      this.#schedule();
    });
  }

  /** One statement runs at a time. More calls then share the next. */
  #schedule(): void {
    if (this.#isBusy || this.#waiting.length === 0) return;
    this.#isBusy = true;
    setImmediate(() => this.#answerWaiting());
  }

  async #answerWaiting(): Promise<void> {
    const count = chunkLength(this.#waiting, countItems, 0, ITEMS_PER_STATEMENT);
    const questions = this.#waiting.splice(0, count);
    try {
      const answers = toFindings(await this.#query(questions), questions);
      for (const [index, answer] of answers.entries()) questions[index]?.resolve(answer);
    } catch (error) {
      // In an outage the questions that queued behind this statement fail with it, or they would wait twice.
      const queued = error instanceof StoreUnavailable ? this.#waiting.splice(0) : [];
      for (const { reject } of [...questions, ...queued]) reject(error);
    }
    this.#isBusy = false;
    this.#schedule();
  }

  #query(questions: Question[]): Promise<ResultRow[]> {
    const items = toItems(questions);
    const needed = (['stamps', 'calls', 'known'] as const).filter(
      (part) => part === 'stamps' || items[part].length > 0,
    );
    const statement = needed.map((part) => this.#parts[part]).join(' union all ');
    const values = needed.map((part) => JSON.stringify(items[part]));
    return this.#store.query(statement, values, 'call');
  }
}

const countItems = ({ expected, searches }: Question): number => expected.length + searches.length;

function toItems(questions: Question[]): { stamps: StampItem[]; calls: SearchItem[]; known: SearchItem[] } {
  const items: ReturnType<typeof toItems> = { stamps: [], calls: [], known: [] };
  for (const [index, { expected, searches }] of questions.entries()) {
    for (const { storedId, stamp, bookStamp } of expected)
      items.stamps.push([index, storedId, `${stamp} ${bookStamp}`]);
    for (const search of searches) items[search[0] === 'rang' ? 'calls' : 'known'].push([index, ...search]);
  }
  return items;
}

function toFindings(rows: ResultRow[], questions: Question[]): Findings[] {
  const answers = questions.map((): Findings => ({ isCurrent: true, past: [] }));
  for (const { question, kind, sightings } of rows) {
    const answer = answers[question] as Findings;
    if (kind === null) answer.isCurrent = false;
    else answer.past.push(...readSightings(kind, sightings));
  }
  return answers;
}

export function* searchesFor(
  uid: number,
  { call, numbers }: Arrival,
  lookBacks: readonly LookBack[],
): Generator<CallerSearch> {
  for (const { kind, min, max } of lookBacks) {
    const [from, to] = [call.at - max, call.at - min];
    for (const number of numbers) {
      if (kind !== 'rang') yield [kind, uid, number, from, to];
      else for (const day of daysBetween(from, to)) yield [kind, uid, number, from, to, day];
    }
  }
}

/** The next items of an iterator, which stays open for more. */
function take<T>(iterator: Iterator<T>, count: number): T[] {
  const taken: T[] = [];
  while (taken.length < count) {
    const { done, value } = iterator.next();
    if (done) break;
    taken.push(value);
  }
  return taken;
}

/** The stored ids of the phones and policies whose settings no longer have these stamps. Their books are not compared. */
export async function outdatedSettings(
  store: Store,
  expected: { storedId: string; stamp: string }[],
): Promise<string[]> {
  const items = JSON.stringify(expected.map(({ storedId, stamp }, index): StampItem => [index, storedId, stamp]));
  const query = `select ${STAMP_ITEM.storedId} as "storedId" from ${store.items} where ${differs(STAMP)}`;
  const rows = await store.query<{ storedId: string }>(query, [items]);
  return rows.map(({ storedId }) => storedId);
}
