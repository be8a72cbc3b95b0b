// The one query that a call makes. It checks that the cached phone is current, and finds the caller's earlier calls.
// Calls that arrive together share one statement.
import type { Arrival, Sighting } from '../core/callers/arrival.js';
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

/** Looks for calls to one phone from one number, on one day and between two instants. */
type CallerSearch = [day: number, uid: number, caller: string, from: number, to: number];

interface Findings {
  /** The database has every stamp that was expected. */
  isCurrent: boolean;
  earlier: Sighting[];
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
  /** What a search found, as `SIGHTINGS` writes it. Null if the row reports a stamp that differs. */
  sightings: string | null;
}

// The statement's two parameters are JSON lists, each of which `store.items` turns into rows.
// Their items are arrays, which keeps them short.
type StampItem = [question: number, storedId: string, stamps: string];
type SearchItem = [question: number, ...CallerSearch];

// The SQL that reads each field of an item.
const textAt = (place: number): string => `value ->> ${place}`;
const integerAt = (place: number): string => `cast(value ->> ${place} as bigint)`;
const QUESTION = integerAt(0);
const STAMP_ITEM = { storedId: textAt(1), stamps: textAt(2) };
const SEARCH_ITEM = { day: integerAt(1), uid: integerAt(2), caller: textAt(3), from: integerAt(4), to: integerAt(5) };

// With `id = …`, SQLite would pass over the index phone_stamps and read the whole row.
// With `not exists`, PostgreSQL would read every phone.
const differs = (storedStamps: string): string => `
  (select ${storedStamps} from phones where id between ${STAMP_ITEM.storedId} and ${STAMP_ITEM.storedId} order by id limit 1)
  is distinct from ${STAMP_ITEM.stamps}`;

const SEARCH = `from calls where day = ${SEARCH_ITEM.day} and phone = ${SEARCH_ITEM.uid} and caller = ${SEARCH_ITEM.caller}
  and at between ${SEARCH_ITEM.from} and ${SEARCH_ITEM.to}`;
// One more than a rule can ask for, because one of them may be an earlier delivery of this same call.
const ENOUGH_CALLS = LIMITS.repeatCount + 1;
// A caller who has failed screening this often since their last other call is no repeat caller.
const CALLS_LOOKED_AT = 100;

// A subquery can give only one value, so a search's calls come back as one text: a line "at id" for each.
const SIGHTINGS = `coalesce(string_agg(at || ' ' || call_id, '\n'), '')`;

function readSightings(text: string): Sighting[] {
  const lines = text === '' ? [] : text.split('\n');
  return lines.map((line) => {
    const space = line.indexOf(' ');
    return { at: Number(line.slice(0, space)), id: line.slice(space + 1) };
  });
}

const statement = (items: string): string => `
  select ${QUESTION} as question, null as sightings from ${items} where ${differs(`${STAMP} || ' ' || ${BOOK_STAMP}`)}
  union all
  select ${QUESTION}, (select ${SIGHTINGS} from (
    select at, call_id from ${thoseThatCount(`${SEARCH} order by at desc`, CALLS_LOOKED_AT)} limit ${ENOUGH_CALLS}) as enough)
  from ${items} where exists (select 1 ${SEARCH})`;

export class Lookups {
  readonly #store: Store;
  readonly #statement: string;
  readonly #waiting: Question[] = [];
  #isBusy = false;

  constructor(store: Store) {
    this.#store = store;
    this.#statement = statement(store.items);
  }

  /** The statement begins after this was called, so it cannot miss a change that was acknowledged before. */
  ask(expected: readonly ExpectedStamps[], allSearches?: Iterator<CallerSearch>): Promise<Findings> {
    const searches = allSearches ? take(allSearches, SEARCHES_PER_QUESTION) : [];
    const answer = this.#enqueue(expected, searches);
    if (searches.length < SEARCHES_PER_QUESTION) return answer;
    // A call with very many searches queues again for the rest, so that it does not hold up the other calls.
    return answer.then(async ({ isCurrent, earlier }) => {
      const rest = await this.ask([], allSearches);
      return { isCurrent, earlier: [...earlier, ...rest.earlier] };
    });
  }

  #enqueue(expected: readonly ExpectedStamps[], searches: CallerSearch[]): Promise<Findings> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ expected, searches, resolve, reject });
      this.#schedule();
    });
  }

  /** One statement runs at a time. More calls then share the next, and planning it is most of PostgreSQL's cost. */
  #schedule(): void {
    if (this.#isBusy || this.#waiting.length === 0) return;
    this.#isBusy = true;
    setImmediate(() => this.#answerWaiting());
  }

  async #answerWaiting(): Promise<void> {
    const count = chunkLength(this.#waiting, countItems, 0, ITEMS_PER_STATEMENT);
    const questions = this.#waiting.splice(0, count);
    try {
      const rows = await this.#store.query<ResultRow>(this.#statement, toParameters(questions), 'call');
      const answers = toFindings(rows, questions);
      for (const [index, answer] of answers.entries()) questions[index]?.resolve(answer);
    } catch (error) {
      // In an outage the questions that queued behind this statement fail with it, or they would wait twice.
      const queued = error instanceof StoreUnavailable ? this.#waiting.splice(0) : [];
      for (const { reject } of [...questions, ...queued]) reject(error);
    }
    this.#isBusy = false;
    this.#schedule();
  }
}

const countItems = ({ expected, searches }: Question): number => expected.length + searches.length;

function toParameters(questions: Question[]): string[] {
  const stampItems: StampItem[] = [];
  const searchItems: SearchItem[] = [];
  for (const [index, { expected, searches }] of questions.entries()) {
    for (const { storedId, stamp, bookStamp } of expected) stampItems.push([index, storedId, `${stamp} ${bookStamp}`]);
    for (const search of searches) searchItems.push([index, ...search]);
  }
  return [JSON.stringify(stampItems), JSON.stringify(searchItems)];
}

function toFindings(rows: ResultRow[], questions: Question[]): Findings[] {
  const answers = questions.map((): Findings => ({ isCurrent: true, earlier: [] }));
  for (const { question, sightings } of rows) {
    const answer = answers[question] as Findings;
    if (sightings === null) answer.isCurrent = false;
    else answer.earlier.push(...readSightings(sightings));
  }
  return answers;
}

export function* searchesFor(uid: number, { call, numbers, repeats }: Arrival): Generator<CallerSearch> {
  for (const { min, max } of repeats) {
    const from = call.at - max;
    const to = call.at - min;
    for (const day of daysBetween(from, to)) for (const caller of numbers) yield [day, uid, caller, from, to];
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
