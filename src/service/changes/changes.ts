import { Phone } from '../../core/phone.js';
import type { Policy } from '../../core/policy.js';
import type { Impact } from '../../core/replay.js';
import { NO_SETTINGS } from '../../core/rules/settings.js';
import type { State } from '../../core/ruleset.js';
import { zoneOf } from '../../core/time/zones.js';
import type { Warning } from '../../core/warnings/warnings.js';
import { turnIfLarge } from '../../runtime/turns.js';
import { insertPhone, lockPhone, type PhoneRow, updatePhone } from '../../store/phones.js';
import { lockPolicies, setInclusions } from '../../store/policies.js';
import type { Transaction } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { Snapshot } from '../cache/snapshot.js';
import { loadCalendars } from '../cache/stored-calendars.js';
import type { Recorder } from '../calls/recorder.js';
import type { Context } from '../context.js';
import { type Change, checkAndEdit, type Edited, type Preparation, type Stored } from './draft.js';
import { measureImpact } from './impact.js';
import { readNumbersOf } from './input.js';
import { collectWarnings } from './warnings.js';

const NO_IMPACT: Impact = { calls: 0, changed: 0, changes: [] };

export interface Changed<Result> {
  /** What `edit` returned. */
  result: Result;
  revision: number;
  created: boolean;
  warnings?: Warning[];
  /** Only for a dry run on a phone. */
  impact?: Impact;
}

/** Changes one phone or policy at a time under its lock, so that concurrent changes all take effect. */
export class Changes {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;

  constructor(context: Context, cache: Cache, recorder: Recorder) {
    this.#context = context;
    this.#cache = cache;
    this.#recorder = recorder;
  }

  async apply<T extends Phone | Policy, Result>(change: Change<T, Result>): Promise<Changed<Result>> {
    const { storedId, input, target } = change;
    const snapshot = await this.#cache.find(storedId);
    const numbers = await readNumbersOf(storedId, input, snapshot?.ruleset.stored.settings ?? NO_SETTINGS);
    const preparation = { context: this.#context, cache: this.#cache, snapshot, numbers };
    if (target.isDryRun) return this.#dryRun(change, preparation);

    const edited = await this.#context.store.transaction((tx) => this.#underLock(tx, change, preparation));
    await this.#cache.refresh(storedId);

    // A reply that shows the stack also shows what is wrong with it. Quiet mode's reply does not, and stays cheap.
    const showsStack = edited.result === edited.draft;
    // The change stands whatever happens now, so a book that cannot be loaded only costs its warnings.
    if (showsStack) await whenBooksLoaded(snapshot, edited).catch(() => {});
    const warnings = showsStack ? await collectWarnings(storedId, edited.draft) : [];
    return this.#finish(storedId, edited, warnings.length > 0 ? { warnings } : {});
  }

  async #underLock<T extends Phone | Policy, Result>(
    tx: Transaction,
    change: Change<T, Result>,
    preparation: Preparation,
  ): Promise<Edited<Result>> {
    const { storedId } = change;
    const row = await lockPhone(tx, storedId);
    const stored = row && (await readStored(tx, row, preparation.snapshot));

    const edited = await checkAndEdit(change, stored, preparation, (ids) => lockPolicies(tx, ids));

    await turnIfLarge(storedId, edited.size);
    const uid = await save(tx, storedId, stored, edited.draft);
    // Another replica has created the phone since we found it missing. This time its row will be found and locked.
    if (uid === undefined) return this.#underLock(tx, change, preparation);
    if (edited.changesPolicies) await setInclusions(tx, uid, edited.draft.stored.policies ?? []);
    return edited;
  }

  async #dryRun<T extends Phone | Policy, Result>(
    change: Change<T, Result>,
    preparation: Preparation,
  ): Promise<Changed<Result>> {
    const { storedId, target } = change;
    const { snapshot } = preparation;
    const stored = snapshot && { ...snapshot, revision: snapshot.ruleset.revision, state: snapshot.ruleset.stored };
    const edited = await checkAndEdit(change, stored, preparation, async (ids) => ids);

    await whenBooksLoaded(snapshot, edited);
    const { draft } = edited;
    const warnings = await collectWarnings(storedId, draft);
    if (!(draft instanceof Phone)) return this.#finish(storedId, edited, { warnings });

    await this.#recorder.flush();
    const impact = snapshot
      ? await measureImpact(this.#context, snapshot as Snapshot<Phone>, draft, target.signal)
      : NO_IMPACT;
    return this.#finish(storedId, edited, { warnings, impact });
  }

  async #finish<Result>(
    storedId: string,
    { draft, result, created, size }: Edited<Result>,
    review: Pick<Changed<Result>, 'warnings' | 'impact'>,
  ): Promise<Changed<Result>> {
    // Writing a large reply takes a while, so other requests go first.
    await turnIfLarge(storedId, size);
    return { result, revision: draft.revision, created, ...review };
  }
}

async function readStored(tx: Transaction, row: PhoneRow, cached: Snapshot | undefined): Promise<Stored> {
  const { storedId, uid, revision } = row;
  const stateLength = row.state.length;
  await turnIfLarge(storedId, stateLength);
  const state: State = JSON.parse(row.state);
  const calendars = await loadCalendars(tx, { storedId, uid, zone: zoneOf(state.settings) }, cached?.calendars);
  return { uid, revision, state, stateLength, calendars };
}

/** Gives the phone's uid, or undefined if it was to be created and its stored id is taken. */
async function save(
  tx: Transaction,
  storedId: string,
  old: Stored | undefined,
  draft: Phone | Policy,
): Promise<number | undefined> {
  if (!old) return (await insertPhone(tx, storedId, draft.state))?.uid;
  if (draft.revision !== old.revision) await updatePhone(tx, old.uid, draft.revision, draft.state);
  return old.uid;
}

/** Waits for the books of the phone, and of its policies from before and after the edit. */
async function whenBooksLoaded(before: Snapshot | undefined, { policies }: Edited<unknown>): Promise<void> {
  const policyBooks = [...(before?.policies ?? []), ...policies].map(({ snapshot }) => snapshot.book);
  await Promise.all([before?.book, ...policyBooks].map((book) => book?.whenLoaded()));
}
