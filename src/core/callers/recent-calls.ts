import type { Arrival, Sighting } from './arrival.js';

const CAPACITY = 10_000;
const CALLS_PER_CALLER = 64;

interface Remembered extends Sighting {
  /** How many calls went to the database before it. */
  serial: number;
}

/** When each caller last rang. Holds the last 10,000 calls at least, and about twice that at most. */
export class RecentCalls {
  // Dropping a whole generation is cheaper than tracking each caller's age.
  #young = new Map<string, Remembered[]>();
  #old = new Map<string, Remembered[]>();
  #youngCalls = 0;

  /** Phones that share one memory each give their own `scope`. */
  add({ call: { caller, at, callId } }: Arrival, decisionId: string, scope = 0, serial = 0): void {
    if (caller.number === null) return;
    const key = `${scope} ${caller.number}`;
    const calls = this.#of(key);
    const id = callId ?? decisionId;
    if (calls.some((call) => call.id === id)) return;
    if (++this.#youngCalls > CAPACITY) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#youngCalls = 1;
    }
    this.#young.set(key, calls.slice(1 - CALLS_PER_CALLER).concat({ at, id, serial }));
  }

  /** The times of the caller's other calls: a call never repeats itself. */
  earlier({ call: { callId }, numbers, fetched, written }: Arrival, scope = 0): number[] {
    const calls = [...fetched];
    for (const number of numbers)
      for (const call of this.#of(`${scope} ${number}`)) if (call.serial >= written) calls.push(call);
    if (calls.length === 0) return [];
    // By id, because a call may be in the database and in memory at once.
    const times = new Map<string | null, number>(calls.map(({ id, at }) => [id, at]));
    times.delete(callId);
    return [...times.values()];
  }

  #of(caller: string): Remembered[] {
    return this.#young.get(caller) ?? this.#old.get(caller) ?? [];
  }
}
