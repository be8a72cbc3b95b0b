import { StoreUnavailable } from './store.js';

// In milliseconds.
const SUSPECT_AFTER = 200;
const PROBE_PATIENCE = 700;
const TICK = 25;

const hung = (): Error => new StoreUnavailable('the database does not answer');

/**
 * Rejects after `patience` milliseconds, and leaves the work running.
 * Time that this process spent busy does not count: the answer may have been waiting all along.
 */
export function within<T>(patience: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    // This counts ticks rather than time. A busy process misses ticks, and reads its sockets between any two.
    let ticks = Math.ceil(patience / TICK);
    const timer = setInterval(() => {
      if (--ticks > 0) return;
      clearInterval(timer);
      reject(hung());
    }, TICK);
    work.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

/**
 * Tells a slow statement from a hung server. No one timeout can: a large import may rightly take seconds.
 * Work that runs long sets off a probe. If that hangs too, all work fails at once until a probe comes back.
 */
export class Watchdog {
  readonly #probe: () => Promise<unknown>;
  readonly #running = new Map<NodeJS.Timeout, (error: Error) => void>();
  #probing = false;
  #hung = false;
  #stopped = false;

  constructor(probe: () => Promise<unknown>) {
    this.#probe = probe;
  }

  guard<T>(start: () => Promise<T>): Promise<T> {
    if (this.#hung) return Promise.reject(hung());
    const timer = setInterval(() => void this.#check(), SUSPECT_AFTER);
    return new Promise<T>((resolve, reject) => {
      this.#running.set(timer, reject);
      start().then(resolve, reject);
    }).finally(() => {
      clearInterval(timer);
      this.#running.delete(timer);
    });
  }

  stop(): void {
    this.#stopped = true;
  }

  async #check(): Promise<void> {
    if (this.#probing) return;
    this.#probing = true;
    do {
      // A probe that is refused shows that the server does not hang. Other work then fails quickly by itself.
      const answer = this.#probe().catch(() => {});
      this.#hung = await within(PROBE_PATIENCE, answer).then(
        () => false,
        () => true,
      );
      if (this.#hung) for (const reject of this.#running.values()) reject(hung());
    } while (this.#hung && !this.#stopped);
    this.#probing = false;
  }
}
