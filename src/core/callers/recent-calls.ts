import type { Arrival } from './arrival.js';

const CAPACITY = 10_000;
const CALLS_PER_CALLER = 64;

interface Sighting {
  at: number;
  callId: string | null;
  /** How many calls went to the database before it. */
  serial: number;
}

/** When each caller last rang. Holds the last 10,000 calls at least, and about twice that at most. */
export class RecentCalls {
  // Dropping a whole generation is cheaper than tracking each caller's age.
  #young = new Map<string, Sighting[]>();
  #old = new Map<string, Sighting[]>();
  #youngCalls = 0;

  /** Phones that share one memory each give their own `scope`. */
  add({ call: { caller, at, callId } }: Arrival, scope = 0, serial = 0): void {
    if (caller.number === null) return;
    const key = `${scope} ${caller.number}`;
    const calls = this.#of(key);
    if (callId !== null && calls.some((call) => call.callId === callId)) return;
    if (++this.#youngCalls > CAPACITY) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#youngCalls = 1;
    }
    this.#young.set(key, calls.slice(1 - CALLS_PER_CALLER).concat({ at, callId, serial }));
  }

  /** The times of the caller's other calls: a call never repeats itself. */
  earlier({ call: { callId }, numbers, fetched, written }: Arrival, scope = 0): number[] {
    const times = [...fetched];
    for (const number of numbers) {
      for (const call of this.#of(`${scope} ${number}`))
        if (call.serial >= written && (callId === null || call.callId !== callId)) times.push(call.at);
    }
    return times;
  }

  #of(caller: string): Sighting[] {
    return this.#young.get(caller) ?? this.#old.get(caller) ?? [];
  }
}
