import { DAY, MINUTE } from '../../core/time/time.js';
import { repeat } from '../../runtime/repeat.js';
import { pruneCalls } from '../../store/calls.js';
import type { Context } from '../context.js';

// Calls are deleted a few at a time, with pauses, so that changes and new calls get their turn at the database.
const CALLS_PER_DELETE = 500;
const PAUSE = 10;

/** The oldest instant whose calls are kept. */
export const keptSince = ({ clock, historyDays }: Context): number => Math.floor(clock() - historyDays * DAY);

/** Deletes old calls now and once a minute. Returns the function that stops it. */
export function startPruning(context: Context): () => Promise<void> {
  return repeat(async () => {
    const deleted = await context.store
      .transaction((tx) => pruneCalls(tx, keptSince(context), CALLS_PER_DELETE))
      .catch(() => context.metrics.historyErrors.inc());
    return deleted === CALLS_PER_DELETE ? PAUSE : MINUTE;
  });
}
