// The middle of every change, real or tried: check the client's terms, and edit a copy of the phone or policy.
import { isSame } from '../../core/input/json.js';
import type { NumberReader } from '../../core/numbers/number-reader.js';
import type { Phone } from '../../core/phone.js';
import type { Policy } from '../../core/policy.js';
import { NO_SETTINGS } from '../../core/rules/settings.js';
import type { State } from '../../core/ruleset.js';
import type { CalendarsByName } from '../../core/time/calendar.js';
import { turnIfLarge } from '../../runtime/turns.js';
import type { Cache } from '../cache/cache.js';
import { restore } from '../cache/restore.js';
import { type CacheEntry, type Snapshot, totalStateLength } from '../cache/snapshot.js';
import { NO_CALENDARS } from '../cache/stored-calendars.js';
import type { Context } from '../context.js';
import { type Input, readNumbersOf } from './input.js';
import { checkExisting, checkMissing, checkPolicyRights, type Target } from './target.js';

const EMPTY: State = { settings: NO_SETTINGS, strategies: [] };

export interface Change<T extends Phone | Policy, Result> {
  storedId: string;
  target: Target;
  /** All that `edit` will read, so that it can be read before the lock is taken. */
  input: Input;
  /** Makes the change on a copy. If it throws, nothing is stored. It may run twice. */
  edit(draft: T): Result;
  mayCreate: boolean;
}

/** The stored version that an edit starts from. */
export interface Stored {
  uid: number;
  revision: number;
  state: State;
  stateLength: number;
  calendars: CalendarsByName;
}

/** What is at hand before the lock is taken. */
export interface Preparation {
  context: Context;
  cache: Cache;
  snapshot: Snapshot | undefined;
  numbers: NumberReader | undefined;
}

export interface Edited<Result> {
  draft: Phone | Policy;
  result: Result;
  created: boolean;
  policies: readonly CacheEntry<Policy>[];
  changesPolicies: boolean;
  /** The bytes of the phone, its policies and the request together, as a measure of what each step costs. */
  size: number;
}

/** `holdPolicies` keeps policies from being deleted, and gives the ids of those that it could. */
export async function checkAndEdit<T extends Phone | Policy, Result>(
  change: Change<T, Result>,
  stored: Stored | undefined,
  { context, cache, snapshot, numbers: numbersReadBefore }: Preparation,
  holdPolicies: (ids: readonly string[]) => Promise<readonly string[]>,
): Promise<Edited<Result>> {
  const { storedId, target, input, mayCreate } = change;
  const { revision = 1, state = EMPTY, stateLength = 0, calendars = NO_CALENDARS } = stored ?? {};
  const oldPolicies = state.policies ?? [];
  const newPolicies = input.policies === undefined ? oldPolicies : (input.policies ?? []);
  if (stored) checkExisting(target, revision, mayCreate);
  else checkMissing(target, storedId, mayCreate);
  checkPolicyRights(target, oldPolicies, newPolicies);

  // A policy that could not be held is not offered to the edit, which then refuses it as unknown.
  const changesPolicies = !isSame(oldPolicies, newPolicies);
  const policies = await cache.findPolicies(changesPolicies ? await holdPolicies(newPolicies) : oldPolicies);
  // The numbers are read again only if another change has moved the phone's region or number meanwhile.
  const numbers = await readNumbersOf(storedId, input, state.settings, numbersReadBefore);
  const book = snapshot?.uid === stored?.uid ? snapshot?.book : undefined;

  const size = totalStateLength({ stateLength, policies }) + (target.bytes ?? 0);
  await turnIfLarge(storedId, size);
  const draft = restore(context, { storedId, revision, state, policies, book, calendars, numbers }) as T;
  await turnIfLarge(storedId, size);
  const result = change.edit(draft);
  if (!stored) draft.resetRevision();
  return { draft, result, created: !stored, policies, changesPolicies, size };
}
