/** Whom a piece of work is for. */
export interface Requester {
  /** Usually the stored id of a phone or a policy. */
  lane: string;
  /** Is aborted when the result is no longer wanted. */
  signal?: AbortSignal;
}

interface Waiting {
  lane: string;
  start(): void;
}

/** Lets only so many pieces of work run at once, and only one of each lane, so that no lane can take every place. */
export class AtMost {
  readonly #places: number;
  readonly #runningLanes = new Set<string>();
  #waiting: Waiting[] = [];

  constructor(places: number) {
    this.#places = places;
  }

  async run<T>(requester: Requester, work: () => Promise<T>): Promise<T> {
    await this.#waitForPlace(requester);
    try {
      return await work();
    } finally {
      this.#leave(requester.lane);
    }
  }

  #waitForPlace({ lane, signal }: Requester): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const giveUp = (): void => {
        this.#waiting = this.#waiting.filter((other) => other.start !== start);
        reject(signal?.reason);
      };
      const start = (): void => {
        signal?.removeEventListener('abort', giveUp);
        resolve();
      };
      signal?.addEventListener('abort', giveUp);
      this.#waiting.push({ lane, start });
      this.#startNext();
    });
  }

  /** The lane's other work goes to the back, since the lane has just had its turn. */
  #leave(lane: string): void {
    this.#runningLanes.delete(lane);
    this.#waiting.sort((a, b) => Number(a.lane === lane) - Number(b.lane === lane));
    this.#startNext();
  }

  #startNext(): void {
    if (this.#runningLanes.size === this.#places) return;
    const next = this.#waiting.find(({ lane }) => !this.#runningLanes.has(lane));
    if (!next) return;
    this.#waiting.splice(this.#waiting.indexOf(next), 1);
    this.#runningLanes.add(next.lane);
    next.start();
  }
}
