import { messageOf } from '../core/input/errors.js';
import { findPhone, tryWriting } from '../store/phones.js';
import { StoreUnavailable } from '../store/store.js';
import { within } from '../store/watchdog.js';
import type { Context } from './context.js';
import type { History } from './history.js';

// A write may rightly wait this long behind an import. The one before it then speaks for it.
const PATIENCE = 500;

/** Gives a check that throws unless the database can be read and written. */
export function readiness({ store }: Context, history: History): () => Promise<void> {
  let writing: Promise<void> | undefined;
  let failure: string | undefined;

  async function write(): Promise<void> {
    failure = await store.transaction(tryWriting).then(() => undefined, messageOf);
    // A disk may have room for this row, and none for a batch of calls.
    if (history.isFailing) await history.flush();
    writing = undefined;
  }

  return async () => {
    await findPhone(store, '');
    // The route is public, so however often it is asked, there is one write at a time.
    writing ??= write();
    await within(PATIENCE, writing).catch(() => {});
    if (failure !== undefined || history.isFailing) throw new StoreUnavailable(failure ?? 'calls cannot be recorded');
  };
}
