import { messageOf } from '../core/input/errors.js';
import { findHead, tryWriting } from '../store/phones.js';
import { StoreUnavailable } from '../store/store.js';
import { within } from '../store/watchdog.js';
import type { Recorder } from './calls/recorder.js';
import type { Context } from './context.js';

// In milliseconds. The test write may wait longer behind an import, and the result of the previous one is then used.
const PATIENCE = 500;

/** Gives a check that throws unless the database can be read and written. */
export function readiness({ store }: Context, recorder: Recorder): () => Promise<void> {
  let writing: Promise<void> | undefined;
  let failure: string | undefined;

  async function write(): Promise<void> {
    failure = await store.transaction(tryWriting).then(() => undefined, messageOf);
    // A disk may have room for this row, and none for a batch of calls.
    if (recorder.isFailing) await recorder.flush();
    writing = undefined;
  }

  return async () => {
    await findHead(store, 'any');
    // The route is public, so however often it is asked, there is one write at a time.
    writing ??= write();
    await within(PATIENCE, writing).catch(() => {});
    if (failure !== undefined || recorder.isFailing) throw new StoreUnavailable(failure ?? 'calls cannot be recorded');
  };
}
