// The one query that a call makes. It checks that the cached phone is current, and finds the caller's earlier calls.
// Calls that arrive together share one statement.
import type { Arrival, Sighting } from '../core/callers/arrival.js';
import { LIMITS } from '../core/input/limits.js';
import { daysBetween } from './calls.js';
import { chunkLength } from './chunks.js';
import { COUNTS_AS_EARLIER } from './dispositions.js';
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

interface ResultRow {
  /** The place of its question in the statement. */
  question: number;
  /** A line "at id" for each call that a search found. Null if the row reports a stamp that differs. */
  calls: string | null;
}

// Each item of the statement is a JSON array, which these read by position. A stamp's item is [question, storedId, stamps],
// and a search's is the question followed by a `CallerSearch`.
const text = (index: number): string => `value ->> ${index}`;
const integer = (index: number): string => `cast(value ->> ${index} as bigint)`;

// With `id = …`, SQLite would pass over the index phone_stamps and read the whole row.
// With `not exists`, PostgreSQL would read every phone.
const differs = (stamps: string): string => `
  (select ${stamps} from phones where id between ${text(1)} and ${text(1)} order by id limit 1)
  is distinct from ${text(2)}`;

const SEARCH = `from calls where day = ${integer(1)} and phone = ${integer(2)} and caller = ${text(3)}
  and at between ${integer(4)} and ${integer(5)}`;
// One more than a rule can ask for, because one of them may be an earlier delivery of this same call.
const ENOUGH_CALLS = LIMITS.repeatCount + 1;

// The statement gives rows only for stamps that differ and searches that find something, so most calls get none.
const statement = (items: string): string => `
  select ${integer(0)} as question, null as calls from ${items} where ${differs(`${STAMP} || ' ' || ${BOOK_STAMP}`)}
  union all
  select ${integer(0)}, (select coalesce(string_agg(at || ' ' || call_id, '\n'), '') from (
    select at, call_id ${SEARCH} and ${COUNTS_AS_EARLIER} limit ${ENOUGH_CALLS}) as enough)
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
  const stampItems: unknown[] = [];
  const searchItems: unknown[] = [];
  for (const [index, { expected, searches }] of questions.entries()) {
    for (const { storedId, stamp, bookStamp } of expected) stampItems.push([index, storedId, `${stamp} ${bookStamp}`]);
    for (const search of searches) searchItems.push([index, ...search]);
  }
  return [JSON.stringify(stampItems), JSON.stringify(searchItems)];
}

function toFindings(rows: ResultRow[], questions: Question[]): Findings[] {
  const answers = questions.map((): Findings => ({ isCurrent: true, earlier: [] }));
  for (const { question, calls } of rows) {
    const answer = answers[question] as Findings;
    if (calls === null) answer.isCurrent = false;
    else if (calls !== '') answer.earlier.push(...calls.split('\n').map(toSighting));
  }
  return answers;
}

function toSighting(line: string): Sighting {
  const space = line.indexOf(' ');
  return { at: Number(line.slice(0, space)), id: line.slice(space + 1) };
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
  const items = JSON.stringify(expected.map(({ storedId, stamp }, index) => [index, storedId, stamp]));
  const query = `select ${text(1)} as "storedId" from ${store.items} where ${differs(STAMP)}`;
  const rows = await store.query<{ storedId: string }>(query, [items]);
  return rows.map(({ storedId }) => storedId);
}
