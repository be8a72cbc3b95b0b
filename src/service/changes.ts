// The path of a change to a phone or a policy: read the input, lock, check, edit a copy, and save.
import { isSame } from '../core/input/json.js';
import type { NumberReader } from '../core/numbers/number-reader.js';
import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import { NO_SETTINGS } from '../core/rules/settings.js';
import type { State } from '../core/ruleset.js';
import { turnIfLarge } from '../runtime/turns.js';
import { insertPhone, lockPhone, type PhoneRow, updatePhone } from '../store/phones.js';
import { lockPolicies, setInclusions } from '../store/policies.js';
import type { Transaction } from '../store/store.js';
import type { Cache } from './cache.js';
import type { Context } from './context.js';
import { type Input, readNumbersOf } from './input.js';
import { restore } from './restore.js';
import { checkExisting, checkMissing, checkPolicyRights, type Target } from './target.js';

const EMPTY: State = { settings: NO_SETTINGS, strategies: [] };

export interface Change<T extends Phone | Policy, Result> {
  key: string;
  target: Target;
  /** All that `edit` will read, so that it can be read before the lock is taken. */
  input: Input;
  /** Makes the change on a copy. If it throws, nothing is stored. It may run twice. */
  edit(draft: T): Result;
  mayCreate: boolean;
}

export interface Changed<Result> {
  /** What `edit` returned. */
  result: Result;
  revision: number;
  created: boolean;
  /** The bytes of the phone, its policies and the request together, as a measure of what the reply costs. */
  size: number;
}

/** Changes one phone or policy at a time under its lock, so that concurrent changes all take effect. */
export class Changes {
  readonly #context: Context;
  readonly #cache: Cache;

  constructor(context: Context, cache: Cache) {
    this.#context = context;
    this.#cache = cache;
  }

  async apply<T extends Phone | Policy, Result>(change: Change<T, Result>): Promise<Changed<Result>> {
    const { key, input } = change;
    const before = await this.#cache.find(key);
    const numbers = await readNumbersOf(key, input, before?.ruleset.storedSettings ?? NO_SETTINGS);

    const changed = await this.#context.store.transaction((tx) => this.#underLock(tx, change, numbers));

    await this.#cache.refresh(key);
    // This turn is for writing the reply.
    await turnIfLarge(key, changed.size);
    return changed;
  }

  async #underLock<T extends Phone | Policy, Result>(
    tx: Transaction,
    change: Change<T, Result>,
    numbersReadBefore: NumberReader | undefined,
  ): Promise<Changed<Result>> {
    const { key, target, input, mayCreate } = change;

    // Lock, and check.
    const row = await lockPhone(tx, key);
    if (row) checkExisting(target, row, mayCreate);
    else checkMissing(target, key, mayCreate);
    const ownSize = (row?.state.length ?? 0) + (target.bytes ?? 0);
    await turnIfLarge(key, ownSize);
    const state: State = row ? JSON.parse(row.state) : EMPTY;
    const oldPolicies = state.policies ?? [];
    const newPolicies = input.policies === undefined ? oldPolicies : (input.policies ?? []);
    checkPolicyRights(target, oldPolicies, newPolicies);

    // A policy that could not be locked is not offered to the edit, which then refuses it as unknown.
    const changesPolicies = !isSame(oldPolicies, newPolicies);
    const policies = await this.#cache.findPolicies(
      changesPolicies ? await lockPolicies(tx, newPolicies) : oldPolicies,
    );
    const size = policies.reduce((sum, { snapshot }) => sum + snapshot.stateLength, ownSize);
    // The numbers are read again only if another change has moved the phone's region or number meanwhile.
    const numbers = await readNumbersOf(key, input, state.settings, numbersReadBefore);

    // Edit a copy. For a large phone, each of the three steps from here on takes a turn of its own.
    await turnIfLarge(key, size);
    const draft = restore(this.#context, { key, revision: row?.revision ?? 1, state, policies, numbers }) as T;
    await turnIfLarge(key, size);
    const result = change.edit(draft);
    if (!row) draft.resetRevision();

    // Save.
    await turnIfLarge(key, size);
    const uid = await save(tx, key, row, draft);
    // Another replica has created the phone since we found it missing. This time its row will be found and locked.
    if (uid === undefined) return this.#underLock(tx, change, numbers);
    if (changesPolicies) await setInclusions(tx, uid, newPolicies);
    return { result, revision: draft.revision, created: !row, size };
  }
}

/** Gives the phone's uid, or undefined if it was to be created and its key is taken. */
async function save(
  tx: Transaction,
  key: string,
  old: PhoneRow | undefined,
  draft: Phone | Policy,
): Promise<number | undefined> {
  if (!old) return (await insertPhone(tx, key, draft.state))?.uid;
  if (draft.revision !== old.revision) await updatePhone(tx, old.uid, draft.revision, draft.state);
  return old.uid;
}
