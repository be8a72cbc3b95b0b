import type { Arrival, FetchedCalls, Sighting } from './arrival.js';

const CAPACITY = 10_000;
const CALLS_PER_CALLER = 64;

interface RecentCall extends Sighting {
  /** How many calls were sent to the database before this one. */
  writeOrder: number;
  /** Whether it makes a later call a repeat. */
  counts: boolean;
}

/** Each key starts with the phone's uid. */
class Generation {
  readonly byCaller = new Map<string, RecentCall[]>();
  readonly byId = new Map<string, RecentCall>();
}

/** When each caller last rang. Holds the last 10,000 calls at least, and about twice that at most. */
export class RecentCalls {
  // When the newer one is full it replaces the older, which is cheaper than tracking each caller's age.
  #newer = new Generation();
  #older = new Generation();
  #newerCount = 0;

  /** Phones that share one of these each give their own `phoneUid`. */
  add({ call: { caller, at, callId } }: Arrival, decisionId: string, phoneUid = 0, writeOrder = 0): void {
    if (caller.number === null) return;
    const key = `${phoneUid} ${caller.number}`;
    const calls = this.#callsOf(key);
    const id = callId ?? decisionId;
    if (calls.some((call) => call.id === id)) return;
    if (++this.#newerCount > CAPACITY) {
      this.#older = this.#newer;
      this.#newer = new Generation();
      this.#newerCount = 1;
    }
    const added = { at, id, writeOrder, counts: true };
    this.#newer.byCaller.set(key, calls.slice(-(CALLS_PER_CALLER - 1)).concat(added));
    this.#newer.byId.set(`${phoneUid} ${id}`, added);
  }

  /** The times of the caller's other calls: those that were fetched, and those here that were not yet written. */
  earlier({ call, numbers }: Arrival, { fetched, written }: FetchedCalls, phoneUid = 0): number[] {
    const calls = [...fetched];
    for (const number of numbers) {
      for (const recent of this.#callsOf(`${phoneUid} ${number}`)) {
        if (recent.writeOrder >= written && recent.counts) calls.push(recent);
      }
    }
    if (calls.length === 0) return [];
    // A call may be in the database and in memory at once, so each id counts once.
    const times = new Map<string | null, number>(calls.map(({ id, at }) => [id, at]));
    // A second delivery of this same call is no repeat.
    times.delete(call.callId);
    return [...times.values()];
  }

  /** Says whether a call makes a later one a repeat. Nothing is kept of a call that is not here. */
  setCounts(phoneUid: number, callId: string, counts: boolean): void {
    const key = `${phoneUid} ${callId}`;
    const call = this.#newer.byId.get(key) ?? this.#older.byId.get(key);
    if (call) call.counts = counts;
  }

  /** Forgets those of a phone's calls that have been written to the database. */
  forget(phoneUid: number, written: number): void {
    for (const { byCaller } of [this.#newer, this.#older]) {
      for (const [key, calls] of byCaller) {
        if (!key.startsWith(`${phoneUid} `)) continue;
        const unwritten = calls.filter(({ writeOrder }) => writeOrder >= written);
        byCaller.set(key, unwritten);
      }
    }
  }

  #callsOf(key: string): RecentCall[] {
    return this.#newer.byCaller.get(key) ?? this.#older.byCaller.get(key) ?? [];
  }
}
