import { setTimeout as sleep } from 'node:timers/promises';
import type { Arrival, FetchedCalls } from '../../core/callers/arrival.js';
import type { EventKind, PastEvent } from '../../core/callers/past.js';
import { RecentCalls } from '../../core/callers/recent-calls.js';
import type { Disposition } from '../../core/input/disposition.js';
import { messageOf } from '../../core/input/errors.js';
import type { Decision } from '../../core/phone.js';
import { type CallRow, insertCalls, toCallRow } from '../../store/calls.js';
import { chunkLength } from '../../store/chunks.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Context } from '../context.js';

// In milliseconds.
const WRITE_DELAY = 100;
const RETRY_DELAY = 500;
const MAX_WAIT = 50;

const MAX_QUEUED_CALLS = 50_000;
const MAX_QUEUED_CHARACTERS = 64_000_000;
const CHARACTERS_PER_WRITE = 2_000_000;
// This many queued calls are about a quarter of a second at full speed.
const BACKLOG = 2_500;

// No phone has the uid 0, so inserting this row tests the statement and stores nothing.
const TEST_ROW: CallRow = [0, 0, null, '', '', ''];

// An outgoing call is stored before its reply. With this place in the order of writes, only an outage looks at it in memory.
const WRITTEN_ALREADY = -1;
/** In an outage, a caller's past is all that is in memory. */
export const NOTHING_FETCHED: FetchedCalls = { fetched: [], written: WRITTEN_ALREADY };

const lengthOf = ([, , , , record]: CallRow): number => record.length;

/** Records calls in batches, after the reply. A failure here never fails a call. */
export class Recorder {
  readonly #context: Context;
  // This finds a caller's past among the calls that are not written yet, and while the database is down.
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

  /** How many calls have been written since the process started. */
  get written(): number {
    return this.#written;
  }

  /** The last attempt to write failed. */
  get isFailing(): boolean {
    return this.#failing;
  }

  /** Calls come faster than a working database takes them. */
  get isBehind(): boolean {
    return this.#queue.length > BACKLOG && !this.#failing;
  }

  /** A caller's past: what the database has given, and the calls that it did not have yet. */
  pastOf(uid: number, arrival: Arrival, kinds: readonly EventKind[], fromDatabase: FetchedCalls): PastEvent[] {
    return this.#recent.pastOf(arrival, kinds, fromDatabase, uid);
  }

  // These two only tell the memory. Those who call them store the same in the database.
  rememberReport(uid: number, callId: string, disposition: Disposition): void {
    this.#recent.report(callId, disposition, uid);
  }

  rememberOutgoing(uid: number, number: string, at: number): void {
    this.#recent.addOutgoing(number, at, uid, WRITTEN_ALREADY);
  }

  /** Keeps calls that were cleared from counting in an outage. */
  forget(uid: number): void {
    this.#recent.forget(uid, this.#written);
  }

  record(uid: number, arrival: Arrival, decision: Decision): void {
    this.#recent.add(arrival, decision, uid, this.#written + this.#queue.length);
    if (this.#queue.length >= MAX_QUEUED_CALLS || this.#queuedCharacters >= MAX_QUEUED_CHARACTERS) {
      this.#context.metrics.droppedCalls.inc();
      return;
    }
    const row = toCallRow(uid, arrival.call, decision);
    this.#queue.push(row);
    this.#queuedCharacters += lengthOf(row);
    this.#writeAfter(WRITE_DELAY);
  }

  /** Holding a reply back slows the source of the calls. The queue would otherwise grow until calls were dropped. */
  async waitBriefly(): Promise<void> {
    await Promise.race([this.#lastWrite, sleep(MAX_WAIT)]);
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
      // Calls that are queued meanwhile wait for the next write, or a flush under load would never end.
      let left = this.#queue.length;
      while (left > 0) {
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
      // If even an empty insert fails, the fault is not in these calls, and they stay queued.
      await insertCalls(store, [TEST_ROW]);
      if (rows.length > 1) {
        const half = Math.floor(rows.length / 2);
        await this.#insert(rows.slice(0, half));
        return this.#insert(rows.slice(half));
      }
      metrics.droppedCalls.inc();
      // The database's message may quote the caller's number, which must not reach the log.
      log('warn', `The database refused one call, which is not recorded: ${messageOf(error).replace(/\d{5,}/g, '…')}`);
    }
  }
}
