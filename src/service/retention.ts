import { setTimeout as sleep } from 'node:timers/promises';
import { DAY, MINUTE } from '../core/time/time.js';
import { pruneCalls } from '../store/calls.js';
import type { Context } from './context.js';

// Small bites with pauses, so that changes and new calls get their turn at the database.
const CALLS_PER_DELETE = 500;
const PAUSE = 10;

/** The oldest instant whose calls are kept. */
export const keptSince = ({ clock, historyDays }: Context): number => Math.floor(clock() - historyDays * DAY);

/** Deletes old calls now and once a minute. Returns the function that stops it. */
export function startPruning(context: Context): () => Promise<void> {
  const stopping = new AbortController();

  async function prune(): Promise<void> {
    while (!stopping.signal.aborted) {
      const deleted = await context.store
        .transaction((tx) => pruneCalls(tx, keptSince(context), CALLS_PER_DELETE))
        .catch(() => context.metrics.historyErrors.inc());
      const pause = deleted === CALLS_PER_DELETE ? PAUSE : MINUTE;
      await sleep(pause, undefined, { signal: stopping.signal, ref: false }).catch(() => {});
    }
  }

  const running = prune();
  return () => {
    stopping.abort();
    return running;
  };
}
