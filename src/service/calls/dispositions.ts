import { setTimeout as sleep } from 'node:timers/promises';
import { readCallId } from '../../core/callers/identify.js';
import { type Disposition, FAILED_SCREENING } from '../../core/disposition.js';
import { InputError } from '../../core/input/errors.js';
import { OneAtATime } from '../../runtime/one-at-a-time.js';
import { findCall, insertDispositions } from '../../store/dispositions.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { Context } from '../context.js';
import { noSuchCall } from '../errors.js';
import type { Recorder } from './recorder.js';

// Another replica writes its calls about a tenth of a second after it has decided them. A report waits for a second.
const MILLISECONDS_BETWEEN_LOOKS = [25, 50, 50, 75, 200, 200, 400];

export interface DispositionReport {
  callId: string | number;
  disposition: Disposition;
}

/** Takes reports of how calls ended. */
export class Dispositions {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;
  /** By the `seq` of their calls. */
  readonly #unwritten = new Map<number, Disposition>();
  /** Reports that come during one write share the next. */
  readonly #writes = new OneAtATime<void, void>(() => this.#write());

  constructor(context: Context, cache: Cache, recorder: Recorder) {
    this.#context = context;
    this.#cache = cache;
    this.#recorder = recorder;
  }

  /** Resolves once the report is stored, so that the caller's next call finds it on any replica. */
  async report(id: string, { callId: sent, disposition }: DispositionReport): Promise<void> {
    const callId = readCallId(sent);
    if (callId === null) throw new InputError('Give the "callId" that the call had.', '/callId');
    const { uid } = this.#cache.lastSeen(id) ?? (await this.#cache.get(id));
    // This comes first, because in an outage repeat callers are judged by the recorder's memory alone.
    this.#recorder.setCountsAsEarlier(uid, callId, disposition !== FAILED_SCREENING);

    const seq = (await findCall(this.#context.store, id, callId)) ?? (await this.#waitForCall(id, callId));
    this.#unwritten.set(seq, disposition);
    await this.#writes.load();
  }

  /** A call that has only just been decided is still queued, here or on another replica. */
  async #waitForCall(id: string, callId: string): Promise<number> {
    await this.#recorder.flush();
    for (const pause of [...MILLISECONDS_BETWEEN_LOOKS, 0]) {
      const seq = await findCall(this.#context.store, id, callId);
      if (seq !== undefined) return seq;
      await sleep(pause);
    }
    if (this.#recorder.isFailing) throw new StoreUnavailable('calls cannot be recorded');
    return noSuchCall(callId);
  }

  #write(): Promise<void> {
    const reports = [...this.#unwritten];
    this.#unwritten.clear();
    return insertDispositions(this.#context.store, reports);
  }
}
