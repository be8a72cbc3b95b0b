import { readOutgoing } from '../../core/callers/outgoing.js';
import { afterEmergencyCall, EMERGENCY_LENGTH } from '../../core/emergency.js';
import type { OutgoingCall } from '../../core/input/schemas.js';
import { insertOutgoing } from '../../store/known-callers.js';
import { lockPhone, parseStored, updatePhone } from '../../store/phones.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { Snapshot } from '../cache/snapshot.js';
import type { Context } from '../context.js';
import { noSuch } from '../errors.js';
import type { Recorder } from './recorder.js';

/** Takes reports of the calls that a phone makes. */
export class Outgoing {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;
  /** By the phones' ids, the end of each emergency that the database has not taken. This replica honours them all the same. */
  readonly #unstoredEmergencies = new Map<string, number>();

  constructor(context: Context, cache: Cache, recorder: Recorder) {
    this.#context = context;
    this.#cache = cache;
    this.#recorder = recorder;
  }

  /** Resolves once the call is stored, so that the very next call finds it on any replica. */
  async report(id: string, call: OutgoingCall): Promise<void> {
    const at = Math.floor(this.#context.clock());
    const { uid, ruleset } = await this.#latestKnown(id);
    const { number, isEmergency } = readOutgoing(call, ruleset.info);
    if (number !== null) this.#recorder.rememberOutgoing(uid, number, at);
    if (isEmergency) this.#unstoredEmergencies.set(id, at + EMERGENCY_LENGTH);

    await this.#context.store.transaction(async (tx) => {
      const row = (await lockPhone(tx, id)) ?? noSuch(id);
      if (number !== null) await insertOutgoing(tx, row.uid, number, at);
      if (!isEmergency) return;
      // A call is no change of the phone, so its revision stays. Its new stamp tells the other replicas.
      const stored = afterEmergencyCall(await parseStored(row), at);
      await updatePhone(tx, row.uid, row.revision, JSON.stringify(stored));
    });
    if (!isEmergency) return;
    await this.#cache.refresh(id);
    this.#unstoredEmergencies.delete(id);
  }

  hasUnstoredEmergency(id: string): boolean {
    const end = this.#unstoredEmergencies.get(id);
    return end !== undefined && this.#context.clock() < end;
  }

  /** In an outage the call cannot be stored, but the phone that was last seen lets this replica remember it. */
  async #latestKnown(id: string): Promise<Snapshot> {
    try {
      return await this.#cache.get(id);
    } catch (error) {
      const cached = this.#cache.lastSeen(id);
      if (error instanceof StoreUnavailable && cached) return cached;
      throw error;
    }
  }
}
