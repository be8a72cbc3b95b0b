/**
 * Runs one load at a time for each key. That gives two guarantees:
 * - A slow load cannot finish after a later one, and so cannot overwrite it.
 * - Whoever asks gets a load that began after they asked, and so sees every change that was stored before.
 * All who ask while a load is running share the next one.
 */
export class OneAtATime<Key, Result> {
  readonly #load: (key: Key) => Promise<Result>;
  readonly #running = new Map<Key, Promise<Result>>();
  readonly #queued = new Map<Key, Promise<Result>>();

  constructor(load: (key: Key) => Promise<Result>) {
    this.#load = load;
  }

  load(key: Key): Promise<Result> {
    const queued = this.#queued.get(key);
    if (queued) return queued;
    const running = this.#running.get(key);
    if (!running) return this.#start(key);

    const startNext = (): Promise<Result> => {
      this.#queued.delete(key);
      return this.#start(key);
    };
    const next = running.then(startNext, startNext);
    this.#queued.set(key, next);
    return next;
  }

  #start(key: Key): Promise<Result> {
    const running = this.#load(key).finally(() => this.#running.delete(key));
    this.#running.set(key, running);
    return running;
  }
}
