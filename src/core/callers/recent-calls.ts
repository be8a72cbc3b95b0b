const CALLS_PER_CALLER = 64;

interface Sighting {
  at: number;
  callId: string | null;
}

/** When each caller last rang. Bounded: callers who have not rung for longest are forgotten first. */
export class RecentCalls {
  readonly #capacity: number;
  // Dropping a whole generation is cheaper than tracking each caller's age.
  #young = new Map<string, Sighting[]>();
  #old = new Map<string, Sighting[]>();
  #youngCalls = 0;

  /** Remembers at least the last `capacity` calls, and about twice that at most. */
  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  add(caller: string, at: number, callId: string | null): void {
    const calls = this.#of(caller);
    if (callId !== null && calls.some((call) => call.callId === callId)) return;
    if (++this.#youngCalls > this.#capacity) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#youngCalls = 1;
    }
    this.#young.set(caller, calls.slice(1 - CALLS_PER_CALLER).concat({ at, callId }));
  }

  /** The times of the caller's other calls: a call never repeats itself. */
  times(caller: string, callId: string | null): number[] {
    return this.#of(caller)
      .filter((call) => callId === null || call.callId !== callId)
      .map((call) => call.at);
  }

  #of(caller: string): Sighting[] {
    return this.#young.get(caller) ?? this.#old.get(caller) ?? [];
  }
}
