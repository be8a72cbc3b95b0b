import { setTimeout as sleep } from 'node:timers/promises';
import { readCallId } from '../../core/callers/identify.js';
import type { Disposition } from '../../core/input/disposition.js';
import { InputError } from '../../core/input/errors.js';
import type { DispositionReport } from '../../core/input/schemas.js';
import { OneAtATime } from '../../runtime/one-at-a-time.js';
import { type FoundCall, findCall, insertDispositions } from '../../store/dispositions.js';
import { updatePasses } from '../../store/known-callers.js';
import { tryWriting } from '../../store/phones.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { Context } from '../context.js';
import { noSuchCall } from '../errors.js';
import type { Recorder } from './recorder.js';

// Another replica writes its calls about a tenth of a second after it has decided them. A report waits for a second.
// These are the milliseconds before each of its looks for the call.
const PAUSES = [0, 25, 50, 50, 75, 200, 200, 400];
/** By the first pause of this length, the call is overdue. */
const LONG_PAUSE = 200;

interface Report {
  phoneId: string;
  callId: string;
  disposition: Disposition;
}

/** Takes reports of how calls ended. */
export class Dispositions {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;
  /** The latest report of each call that has not been taken up yet, by the phone's id and the call's. */
  readonly #waiting = new Map<string, Report>();
  /** One call's reports are stored one at a time, so that one which waits for its call cannot undo a later one. */
  readonly #stores = new OneAtATime((key: string) => this.#storeWaiting(key));
  /** By the `seq` of their calls. */
  readonly #unwritten = new Map<number, FoundCall & { disposition: Disposition }>();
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
    // No `await` comes before the report has its place in the queue, or a later one could overtake it.
    const key = `${id} ${callId}`;
    this.#waiting.set(key, { phoneId: id, callId, disposition });
    // In an outage callers are judged by the recorder's memory alone, so that is told whatever happens next.
    const cached = this.#cache.lastSeen(id);
    if (cached) this.#recorder.rememberReport(cached.uid, callId, disposition);
    await this.#stores.load(key);
  }

  async #storeWaiting(key: string): Promise<void> {
    const { phoneId, callId, disposition } = this.#waiting.get(key) as Report;
    this.#waiting.delete(key);
    // This refuses a phone that does not exist.
    if (!this.#cache.lastSeen(phoneId)) await this.#cache.get(phoneId);
    const call = (await findCall(this.#context.store, phoneId, callId)) ?? (await this.#waitForCall(phoneId, callId));
    this.#unwritten.set(call.seq, { ...call, disposition });
    await this.#writes.load();
  }

  /** A call that has only just been decided is still queued, here or on another replica. */
  async #waitForCall(id: string, callId: string): Promise<FoundCall> {
    const { store } = this.#context;
    await this.#recorder.flush();
    for (const pause of PAUSES) {
      // No replica can write its calls while the database is locked or full. This waits for that to end, or gives 503.
      if (pause >= LONG_PAUSE) await store.transaction(tryWriting);
      if (pause > 0) await sleep(pause);
      const call = await findCall(store, id, callId);
      if (call) return call;
    }
    if (this.#recorder.isFailing) throw new StoreUnavailable('calls cannot be recorded');
    return noSuchCall(callId);
  }

  async #write(): Promise<void> {
    const { store } = this.#context;
    const reports = [...this.#unwritten.values()];
    this.#unwritten.clear();
    await insertDispositions(
      store,
      reports.map(({ seq, disposition }) => [seq, disposition]),
    );
    const screened = reports.filter(({ wasScreened }) => wasScreened).map(({ seq }) => seq);
    if (screened.length > 0) await store.transaction((tx) => updatePasses(tx, screened));
  }
}
