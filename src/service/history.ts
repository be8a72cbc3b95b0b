import { setTimeout as sleep } from 'node:timers/promises';
import type { Arrival } from '../core/callers/arrival.js';
import type { Book } from '../core/callers/contact-book.js';
import { RecentCalls } from '../core/callers/recent-calls.js';
import { messageOf } from '../core/input/errors.js';
import type { Decision, Memory } from '../core/phone.js';
import { type CallRow, insertCalls, toCallRow } from '../store/calls.js';
import { chunkLength } from '../store/chunks.js';
import { StoreUnavailable } from '../store/store.js';
import type { Context } from './context.js';

const WRITE_DELAY = 100;
const RETRY_DELAY = 500;
const MAX_QUEUED_CALLS = 50_000;
const MAX_QUEUED_CHARACTERS = 64_000_000;
const CHARACTERS_PER_WRITE = 2_000_000;
// About a quarter of a second of calls at full speed.
const BACKLOG = 2_500;
const MAX_HOLD = 50;

// No phone has this uid, so it runs the statement and stores nothing.
const NO_CALL: CallRow = [0, 0, null, '', '', ''];

const lengthOf = (row: CallRow): number => row[4].length;

/** Records calls in batches, after the reply. A failure here never fails a call. */
export class History {
  readonly #context: Context;
  // Covers the calls that are not written yet, and repeat callers while the database is down.
  readonly #recent = new RecentCalls();
  readonly #queue: CallRow[] = [];
  #queuedCharacters = 0;
  #written = 0;
  #lastWrite: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #failing = false;
  #closed = false;

  constructor(context: Context) {
    this.#context = context;
  }

  /** How many calls have left the queue. */
  get written(): number {
    return this.#written;
  }

  /** The last attempt to write failed. */
  get isFailing(): boolean {
    return this.#failing;
  }

  /** What one phone knows of its callers. */
  memoryOf(phone: number, book: Book): Memory {
    return {
      find: (number) => book.find(number),
      earlier: (arrival) => this.#recent.earlier(arrival, phone),
      record: (arrival, decision) => this.#record(phone, arrival, decision),
    };
  }

  #record(phone: number, arrival: Arrival, decision: Decision): void {
    this.#recent.add(arrival, decision.id, phone, this.#written + this.#queue.length);
    if (this.#queue.length >= MAX_QUEUED_CALLS || this.#queuedCharacters >= MAX_QUEUED_CHARACTERS) {
      this.#context.metrics.droppedCalls.inc();
      return;
    }
    const row = toCallRow(phone, arrival.call, decision);
    this.#queue.push(row);
    this.#queuedCharacters += lengthOf(row);
    this.#writeAfter(WRITE_DELAY);
  }

  /**
   * If calls come faster than a working database takes them, holds a reply back for a moment.
   * That slows the source, where the queue would otherwise grow until calls were dropped.
   */
  holdBack(): Promise<unknown> | undefined {
    return this.#queue.length > BACKLOG && !this.#failing
      ? Promise.race([this.#lastWrite, sleep(MAX_HOLD)])
      : undefined;
  }

  /** Writes what has been recorded so far. Calls that cannot be written stay queued. */
  flush(): Promise<void> {
    this.#lastWrite = this.#lastWrite.then(() => this.#write());
    return this.#lastWrite;
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    await this.flush();
    if (this.#queue.length > 0) this.#context.log('warn', `Stopping with ${this.#queue.length} calls not recorded.`);
    this.#context.metrics.droppedCalls.inc(this.#queue.splice(0).length);
  }

  #writeAfter(delay: number): void {
    if (this.#timer || this.#closed) return;
    this.#timer = setTimeout(async () => {
      const started = performance.now();
      await this.flush();
      this.#timer = undefined;
      const rest = Math.max(WRITE_DELAY - (performance.now() - started), 0);
      if (this.#queue.length > 0) this.#writeAfter(this.#failing ? RETRY_DELAY : rest);
    }, delay);
  }

  async #write(): Promise<void> {
    const { metrics, log } = this.#context;
    try {
      for (let left = this.#queue.length; left > 0; ) {
        const batch = this.#queue.slice(0, chunkLength(this.#queue, lengthOf, 0, CHARACTERS_PER_WRITE));
        await this.#insert(batch);
        left -= batch.length;
        for (const row of this.#queue.splice(0, batch.length)) this.#queuedCharacters -= lengthOf(row);
        this.#written += batch.length;
      }
      if (this.#failing) log('warn', 'Calls are being recorded again.');
      this.#failing = false;
    } catch (error) {
      metrics.historyErrors.inc();
      if (!this.#failing) log('warn', `Calls cannot be recorded, and wait in memory: ${messageOf(error)}`);
      this.#failing = true;
    }
  }

  /** A call that the database will never take is found by halving, and dropped rather than hold up the rest. */
  async #insert(rows: CallRow[]): Promise<void> {
    const { store, metrics, log } = this.#context;
    try {
      await insertCalls(store, rows);
    } catch (error) {
      if (error instanceof StoreUnavailable) throw error;
      // If this fails too, the calls are not to blame.
      await insertCalls(store, [NO_CALL]);
      if (rows.length > 1) {
        await this.#insert(rows.slice(0, rows.length >> 1));
        return this.#insert(rows.slice(rows.length >> 1));
      }
      metrics.droppedCalls.inc();
      // The database's message may quote the caller.
      log('warn', `The database refused one call, which is not recorded: ${messageOf(error).replace(/\d{5,}/g, '…')}`);
    }
  }
}
