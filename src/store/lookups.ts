// What calls need from the database. All that is asked in one round of the event loop shares one statement.
import type { Arrival, Sighting } from '../core/callers/arrival.js';
import { LIMITS } from '../core/input/limits.js';
import { daysBetween } from './calls.js';
import { BOOK_STAMP, STAMP } from './phones.js';
import type { Store } from './store.js';

// Leaves a call time to be answered from memory well within half a second.
const PATIENCE = 250;
const ITEMS_PER_STATEMENT = 500;
const PROBES_PER_QUESTION = 200;

/** A phone or a policy, and its two stamps as they are believed to be, with a space between. */
export type Belief = [key: string, stamps: string];

/** Calls from one number, on one day, between two instants. */
type Probe = [day: number, phone: number, caller: string, from: number, to: number];

export interface Found {
  /** The keys of the beliefs that are wrong. */
  outdated: string[];
  earlier: Sighting[];
}

interface Question {
  beliefs: Belief[];
  /** Undefined once they have all been sent. */
  probes: Iterator<Probe> | undefined;
  found: Found;
  resolve(found: Found): void;
  reject(error: unknown): void;
}

const number = (index: number): string => `cast(value ->> ${index} as bigint)`;

// Most calls get no row at all. With `id = …`, SQLite would pass over phone_stamps and read the whole row.
// With `not exists`, PostgreSQL would read every phone. One call more than can be asked for may be the call itself.
const statement = (items: string): string => `
  select ${number(0)} as asker, value ->> 1 as outdated, null as earlier from ${items}
  where (select ${STAMP} || ' ' || ${BOOK_STAMP} from phones where id between value ->> 1 and value ->> 1 order by id limit 1)
    is distinct from value ->> 2
  union all
  select ${number(0)}, null, (select string_agg(at || ' ' || call_id, '\n') from (
    select at, call_id ${PROBE} limit ${LIMITS.repeatCount + 1}) as enough)
  from ${items} where exists (select 1 ${PROBE})`;
const PROBE = `from calls where day = ${number(1)} and phone = ${number(2)} and caller = value ->> 3
  and at between ${number(4)} and ${number(5)}`;

export class Lookups {
  readonly #store: Store;
  readonly #statement: string;
  readonly #waiting: Question[] = [];
  #isBusy = false;

  constructor(store: Store) {
    this.#store = store;
    this.#statement = statement(store.items);
  }

  /** The statement begins after this was asked, so it cannot miss a change that was acknowledged before. */
  ask(beliefs: Belief[], probes?: Iterator<Probe>): Promise<Found> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ beliefs, probes, found: { outdated: [], earlier: [] }, resolve, reject });
      this.#schedule();
    });
  }

  /** One at a time: more calls then share the next, and PostgreSQL spends more on planning one than on running it. */
  #schedule(): void {
    if (this.#isBusy || this.#waiting.length === 0) return;
    this.#isBusy = true;
    setImmediate(() => this.#run());
  }

  async #run(): Promise<void> {
    const [asked, beliefs, probes]: [Question[], unknown[], unknown[]] = [[], [], []];
    while (beliefs.length + probes.length < ITEMS_PER_STATEMENT) {
      const question = this.#waiting.shift();
      if (!question) break;
      for (const [key, stamps] of question.beliefs.splice(0)) beliefs.push([asked.length, key, stamps]);
      for (let count = 0; question.probes && count < PROBES_PER_QUESTION; count++) {
        const { done, value } = question.probes.next();
        if (done) question.probes = undefined;
        else probes.push([asked.length, ...value]);
      }
      asked.push(question);
    }
    try {
      const rows = await this.#store.query<{ asker: number; outdated: string | null; earlier: string | null }>(
        this.#statement,
        [JSON.stringify(beliefs), JSON.stringify(probes)],
        PATIENCE,
      );
      for (const { asker, outdated, earlier } of rows) {
        const found = asked[asker]?.found;
        if (outdated !== null) found?.outdated.push(outdated);
        for (const line of earlier?.split('\n') ?? [])
          found?.earlier.push({ at: Number.parseInt(line, 10), id: line.slice(line.indexOf(' ') + 1) });
      }
      for (const question of asked) {
        // One that has very much to ask goes to the back of the queue for the rest.
        if (question.probes) this.#waiting.push(question);
        else question.resolve(question.found);
      }
    } catch (error) {
      // Those that queued behind it have waited as long.
      for (const { reject } of [...asked, ...this.#waiting.splice(0)]) reject(error);
    }
    this.#isBusy = false;
    this.#schedule();
  }
}

export function* probesFor(phone: number, { call: { at }, numbers, repeats }: Arrival): Generator<Probe> {
  for (const { min, max } of repeats) {
    for (const day of daysBetween(at - max, at - min))
      for (const caller of numbers) yield [day, phone, caller, at - max, at - min];
  }
}
