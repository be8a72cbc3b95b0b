import { setTimeout as sleep } from 'node:timers/promises';
import { DAY, MINUTE } from '../../core/time/time.js';
import { OneAtATime } from '../../runtime/one-at-a-time.js';
import { repeat } from '../../runtime/repeat.js';
import { clearCalls, pruneCalls } from '../../store/calls.js';
import { pruneDeletedPhone } from '../../store/deleted-phones.js';
import { clearOutgoing, pruneOutgoing } from '../../store/known-callers.js';
import type { Transaction } from '../../store/store.js';
import type { Context } from '../context.js';
import { Refusal } from '../errors.js';

const CALLS_PER_STEP = 500;
/** In milliseconds. */
const PAUSE = 10;

/** The oldest instant whose calls are kept. */
export const keptSince = ({ clock, historyDays }: Context): number => Math.floor(clock() - historyDays * DAY);

/** Deletes calls a few at a time, with pauses, so that changes and new calls get their turn at the database. */
export class Retention {
  readonly #context: Context;
  readonly #prunings = new OneAtATime<void, void>(() => this.#prune());
  readonly #stopSchedule: () => Promise<void>;
  #lastPruning = Promise.resolve();
  #isClosed = false;

  /** It prunes now, and once a minute. */
  constructor(context: Context) {
    this.#context = context;
    this.#stopSchedule = repeat(async () => {
      this.startPruning();
      return MINUTE;
    });
  }

  /** Deletes the calls that are too old, and those of deleted phones, in the background. */
  startPruning(): void {
    this.#lastPruning = this.#prunings.load();
  }

  /** Deletes a phone's outgoing calls, and its incoming ones up to `lastSeq`. Resolves when they are gone. */
  async clear(uid: number, lastSeq: number): Promise<void> {
    await this.#context.store.transaction((tx) => clearOutgoing(tx, uid));
    await this.#inSteps(async (tx) => (await clearCalls(tx, uid, lastSeq, CALLS_PER_STEP)) > 0);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#stopSchedule();
    await this.#lastPruning;
  }

  async #prune(): Promise<void> {
    const step = async (tx: Transaction): Promise<boolean> =>
      (await pruneCalls(tx, keptSince(this.#context), CALLS_PER_STEP)) === CALLS_PER_STEP ||
      (await pruneOutgoing(tx, keptSince(this.#context), CALLS_PER_STEP)) === CALLS_PER_STEP ||
      (await pruneDeletedPhone(tx, CALLS_PER_STEP));
    // The next pruning takes up what this one leaves.
    await this.#inSteps(step).catch(() => this.#context.metrics.historyErrors.inc());
  }

  /** Runs each step in a transaction of its own, for as long as it says that more may be left. */
  async #inSteps(step: (tx: Transaction) => Promise<boolean>): Promise<void> {
    while (!this.#isClosed) {
      if (!(await this.#context.store.transaction(step))) return;
      await sleep(PAUSE);
    }
    throw new Refusal('busy', 'Ringstack is stopping, and some calls are left. Send this again.');
  }
}
