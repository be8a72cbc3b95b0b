import { Refusal } from './errors.js';

const MAX_BYTES = 256 * 2 ** 20;

/** Hears of each chunk's size as it arrives, and may give a reason to refuse it. */
export type Admit = (bytes: number) => Error | undefined;

/** The bytes of contact files that have arrived and are not imported yet. */
export class Uploads {
  readonly #held = new Map<string, number>();
  #total = 0;

  async during<T>(key: string, work: (admit: Admit) => Promise<T>): Promise<T> {
    let arrived = 0;
    try {
      return await work((bytes) => {
        arrived += bytes;
        // One phone's uploads must not keep out everyone else's.
        const isFull = this.#hold(key, bytes) > MAX_BYTES / 2 || this.#total > MAX_BYTES;
        return isFull ? new Refusal('busy', 'Other imports are running. Try again shortly.') : undefined;
      });
    } finally {
      if (this.#hold(key, -arrived) === 0) this.#held.delete(key);
    }
  }

  #hold(key: string, bytes: number): number {
    const held = (this.#held.get(key) ?? 0) + bytes;
    this.#total += bytes;
    this.#held.set(key, held);
    return held;
  }
}
