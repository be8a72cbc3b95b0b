/**
 * Runs one load at a time for each subject. That gives two guarantees:
 * - A slow load cannot finish after a later one, and so cannot overwrite it.
 * - Whoever asks gets a load that began after they asked, and so sees every change that was stored before.
 * All who ask while a load is running share the next one.
 */
export class OneAtATime<Subject, Result> {
  readonly #load: (subject: Subject) => Promise<Result>;
  readonly #running = new Map<Subject, Promise<Result>>();
  readonly #queued = new Map<Subject, Promise<Result>>();

  constructor(load: (subject: Subject) => Promise<Result>) {
    this.#load = load;
  }

  load(subject: Subject): Promise<Result> {
    const queued = this.#queued.get(subject);
    if (queued) return queued;
    const running = this.#running.get(subject);
    if (!running) return this.#start(subject);

    const startNext = (): Promise<Result> => {
      this.#queued.delete(subject);
      return this.#start(subject);
    };
    const next = running.then(startNext, startNext);
    this.#queued.set(subject, next);
    return next;
  }

  #start(subject: Subject): Promise<Result> {
    const running = this.#load(subject).finally(() => this.#running.delete(subject));
    this.#running.set(subject, running);
    return running;
  }
}
