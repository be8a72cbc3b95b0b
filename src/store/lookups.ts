// What calls need from the database. All that is asked in one round of the event loop shares one statement.
import type { Arrival, Sighting } from '../core/callers/arrival.js';
import { LIMITS } from '../core/input/limits.js';
import { daysBetween } from './calls.js';
import { BOOK_STAMP, STAMP } from './phones.js';
import type { Store } from './store.js';

// Leaves a call time to be answered from memory well within half a second.
const PATIENCE = 250;
const IN_FLIGHT = 2;
const ITEMS_PER_STATEMENT = 500;
const PROBES_PER_QUESTION = 200;

/** A phone or a policy, and its two stamps as they are believed to be, with a space between. */
export type Belief = [key: string, stamps: string];

/** The latest calls from one number, on one day, between two instants. */
type Probe = [day: number, phone: number, caller: string, from: number, to: number];

export interface Found {
  /** The keys of the beliefs that are wrong. */
  outdated: string[];
  earlier: Sighting[];
}

interface Question {
  beliefs: Belief[];
  probes: Probe[];
  found: Found;
  resolve(found: Found): void;
  reject(error: unknown): void;
}

const number = (index: number): string => `cast(value ->> ${index} as bigint)`;

// Most calls get no row at all. With `id = …`, SQLite would pass over phone_stamps and read the whole row.
const statement = (items: string): string => `
  select ${number(0)} as asker, value ->> 1 as outdated, null as earlier from ${items}
  where not exists (select 1 from phones where id between value ->> 1 and value ->> 1
    and ${STAMP} || ' ' || ${BOOK_STAMP} = value ->> 2)
  union all
  select ${number(0)}, null, (select string_agg(at || ' ' || call_id, '\n') from (
    select at, call_id ${PROBE} order by at desc limit ${LIMITS.repeatCount + 1}) as latest)
  from ${items} where exists (select 1 ${PROBE})`;
const PROBE = `from calls where day = ${number(1)} and phone = ${number(2)} and caller = value ->> 3
  and at between ${number(4)} and ${number(5)}`;

export class Lookups {
  readonly #store: Store;
  readonly #statement: string;
  readonly #waiting: Question[] = [];
  #running = 0;
  #isScheduled = false;

  constructor(store: Store) {
    this.#store = store;
    this.#statement = statement(store.items);
  }

  /** The statement begins after this was asked, so it cannot miss a change that was acknowledged before. */
  ask(beliefs: Belief[], probes: Probe[] = []): Promise<Found> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ beliefs, probes, found: { outdated: [], earlier: [] }, resolve, reject });
      this.#schedule();
    });
  }

  #schedule(): void {
    if (this.#isScheduled || this.#running >= IN_FLIGHT || this.#waiting.length === 0) return;
    this.#isScheduled = true;
    setImmediate(() => {
      this.#isScheduled = false;
      void this.#run();
      this.#schedule();
    });
  }

  async #run(): Promise<void> {
    const [asked, beliefs, probes]: [Question[], unknown[], unknown[]] = [[], [], []];
    while (beliefs.length + probes.length < ITEMS_PER_STATEMENT) {
      const question = this.#waiting.shift();
      if (!question) break;
      for (const belief of question.beliefs.splice(0)) beliefs.push([asked.length, ...belief]);
      for (const probe of question.probes.splice(0, PROBES_PER_QUESTION)) probes.push([asked.length, ...probe]);
      asked.push(question);
    }
    this.#running++;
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
        if (question.probes.length > 0) this.#waiting.push(question);
        else question.resolve(question.found);
      }
    } catch (error) {
      // Those that queued behind it have waited as long.
      for (const { reject } of [...asked, ...this.#waiting.splice(0)]) reject(error);
    }
    this.#running--;
    this.#schedule();
  }
}

/** For each gap, the latest calls that are older than it tell whether any range with that gap has enough. */
export function probesFor(phone: number, { call: { at }, numbers, repeats }: Arrival): Probe[] {
  const reach = new Map<number, number>();
  for (const { min, max } of repeats) reach.set(min, Math.max(max, reach.get(min) ?? 0));
  const probes: Probe[] = [];
  for (const [min, max] of reach) {
    for (const day of daysBetween(at - max, at - min))
      for (const caller of numbers) probes.push([day, phone, caller, at - max, at - min]);
  }
  return probes;
}
