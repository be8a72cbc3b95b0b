// The path of a change: read its numbers, lock the phone, check the client's terms, edit a copy, and save it.
// A dry run edits the same copy, with no lock and no save. All this serves policies too.
import { isSame } from '../../core/input/json.js';
import type { NumberReader } from '../../core/numbers/number-reader.js';
import { Phone } from '../../core/phone.js';
import type { Policy } from '../../core/policy.js';
import type { Impact } from '../../core/replay.js';
import { NO_SETTINGS } from '../../core/rules/settings.js';
import type { Stored } from '../../core/ruleset.js';
import { knownZone, zoneOf } from '../../core/time/zones.js';
import type { Warning } from '../../core/warnings/warnings.js';
import { turnIfLarge } from '../../runtime/turns.js';
import { insertPhone, lockPhone, parseStored, updatePhone } from '../../store/phones.js';
import { lockPolicies, setInclusions } from '../../store/policies.js';
import type { Transaction } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import { restore } from '../cache/restore.js';
import { type CacheEntry, type Snapshot, totalStateLength } from '../cache/snapshot.js';
import { loadCalendars, NO_CALENDARS, placeCalendars, type StoredCalendars } from '../cache/stored-calendars.js';
import type { Recorder } from '../calls/recorder.js';
import type { Context } from '../context.js';
import { measureImpact } from './impact.js';
import { type Input, readNumbersOf } from './input.js';
import { checkExisting, checkMissing, checkPolicyRights, type Terms } from './terms.js';
import { collectWarnings } from './warnings.js';

export interface Change<T extends Phone | Policy> {
  storedId: string;
  terms: Terms;
  /** All that `edit` will read, so that it can be read before the lock is taken. */
  input: Input;
  /** How many bytes the change brings with it. */
  bytes: number;
  /** Makes the change on a copy. If it throws, nothing is stored. It may run twice. */
  edit(draft: T): unknown;
  mayCreate?: boolean;
  /** Warnings can take a second to find, so a reply that does not show the stack goes without. A dry run has them. */
  skipsWarnings?: boolean;
}

export interface Changed<T> {
  /** The phone or policy after the change. */
  draft: T;
  created: boolean;
  /** The revision that is stored now. A dry run leaves the old one, or none. */
  storedRevision: number | undefined;
  warnings?: Warning[];
  /** Only for a dry run on a phone. */
  impact?: Impact;
}

/** A change, with what was found out before the lock was taken. */
interface Pending<T extends Phone | Policy> extends Change<T> {
  cached: Snapshot | undefined;
  numbers: NumberReader | undefined;
}

/** The version that an edit starts from. */
interface Before {
  /** Undefined if there is no such phone yet. */
  uid: number | undefined;
  revision: number;
  stored: Stored;
  stateLength: number;
  calendars: StoredCalendars;
}

interface Edited<T> extends Changed<T> {
  policies: readonly CacheEntry<Policy>[];
  changesPolicies: boolean;
  /** The bytes of the phone, its policies and the request together, as a measure of what each step costs. */
  size: number;
}

const NOTHING_STORED: Before = {
  uid: undefined,
  revision: 1,
  stored: { settings: NO_SETTINGS, strategies: [] },
  stateLength: 0,
  calendars: NO_CALENDARS,
};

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

  async apply<T extends Phone | Policy>(change: Change<T>): Promise<Changed<T>> {
    const { storedId, input, terms } = change;
    const cached = await this.#cache.find(storedId);
    // Reading 10,000 numbers takes a second, so it comes before the lock.
    const numbers = await readNumbersOf(storedId, input, cached?.ruleset.stored.settings ?? NO_SETTINGS);
    const pending = { ...change, cached, numbers };

    const edited = await (terms.isDryRun ? this.#onlyTry(pending) : this.#make(pending));
    // Writing a large reply takes a while, so other requests go first.
    await turnIfLarge(storedId, edited.size);
    return edited;
  }

  async #make<T extends Phone | Policy>(change: Pending<T>): Promise<Edited<T>> {
    const edited = await this.#context.store.transaction((tx) => this.#lockEditAndSave(tx, change));
    await this.#cache.refresh(change.storedId);
    if (change.skipsWarnings) return edited;

    // The change stands whatever happens now, so a book that cannot be loaded only costs its warnings.
    await whenBooksLoaded(change.cached, edited).catch(() => {});
    const warnings = await collectWarnings(change.storedId, edited.draft);
    return warnings.length > 0 ? { ...edited, warnings } : edited;
  }

  async #lockEditAndSave<T extends Phone | Policy>(tx: Transaction, change: Pending<T>): Promise<Edited<T>> {
    const { storedId, cached } = change;
    const before = await lockAndRead(tx, storedId, cached);
    const edited = await this.#checkAndEdit(change, before, (ids) => lockPolicies(tx, ids));

    await turnIfLarge(storedId, edited.size);
    const uid = await save(tx, storedId, before, edited.draft);
    // Another replica has created the phone since we found it missing. This time its row will be found and locked.
    if (uid === undefined) return this.#lockEditAndSave(tx, change);
    if (edited.changesPolicies) await setInclusions(tx, uid, edited.draft.stored.policies ?? []);
    return edited;
  }

  async #onlyTry<T extends Phone | Policy>(change: Pending<T>): Promise<Edited<T>> {
    const { storedId, cached, terms } = change;
    const before = cached
      ? { ...cached, revision: cached.ruleset.revision, stored: cached.ruleset.stored }
      : NOTHING_STORED;
    const edited = await this.#checkAndEdit(change, before, async (ids) => ids);

    await whenBooksLoaded(cached, edited);
    const { draft } = edited;
    const warnings = await collectWarnings(storedId, draft);
    if (!(draft instanceof Phone)) return { ...edited, warnings };

    await this.#recorder.flush();
    const impact = await measureImpact(this.#context, cached as Snapshot<Phone> | undefined, draft, terms.signal);
    return { ...edited, warnings, impact };
  }

  /** `holdPolicies` keeps policies from being deleted, and gives the ids of those that it could. */
  async #checkAndEdit<T extends Phone | Policy>(
    change: Pending<T>,
    { uid, revision, stored, stateLength, calendars: oldCalendars }: Before,
    holdPolicies: (ids: readonly string[]) => Promise<readonly string[]>,
  ): Promise<Edited<T>> {
    const { storedId, terms, input, cached, mayCreate = false } = change;
    const isNew = uid === undefined;
    const oldPolicies = stored.policies ?? [];
    const newPolicies = input.policies === undefined ? oldPolicies : (input.policies ?? []);
    if (isNew) checkMissing(terms, storedId, mayCreate);
    else checkExisting(terms, revision, mayCreate);
    checkPolicyRights(terms, oldPolicies, newPolicies);

    // A policy that could not be held is not offered to the edit, which then refuses it as unknown.
    const changesPolicies = !isSame(oldPolicies, newPolicies);
    const policies = await this.#cache.findPolicies(changesPolicies ? await holdPolicies(newPolicies) : oldPolicies);
    // The numbers are read again only if another change has moved the phone's region or number meanwhile.
    const numbers = await readNumbersOf(storedId, input, stored.settings, change.numbers);
    // An unknown zone is left for the edit to refuse.
    const newZone = input.timeZone ? knownZone(input.timeZone) : undefined;
    const calendars = newZone
      ? await placeCalendars(storedId, oldCalendars, newZone, zoneOf(stored.settings))
      : oldCalendars;
    // A cached phone with another uid has been deleted since, and its book with it.
    const book = cached?.uid === uid ? cached?.book : undefined;

    const size = totalStateLength({ stateLength, policies }) + change.bytes;
    await turnIfLarge(storedId, size);
    const draft = restore(this.#context, { storedId, revision, stored, policies, book, calendars, numbers }) as T;
    await turnIfLarge(storedId, size);
    change.edit(draft);
    if (isNew) draft.resetRevision();
    const oldRevision = isNew ? undefined : revision;
    const storedRevision = terms.isDryRun ? oldRevision : draft.revision;
    return { draft, created: isNew, storedRevision, policies, changesPolicies, size };
  }
}

async function lockAndRead(tx: Transaction, storedId: string, cached: Snapshot | undefined): Promise<Before> {
  const row = await lockPhone(tx, storedId);
  if (!row) return NOTHING_STORED;
  const { uid, revision } = row;
  const stored = await parseStored(row);
  const calendars = await loadCalendars(tx, { storedId, uid, zone: zoneOf(stored.settings) }, cached?.calendars);
  return { uid, revision, stored, stateLength: row.state.length, calendars };
}

/** Gives the phone's uid, or undefined if it was to be created and its id is taken. */
async function save(
  tx: Transaction,
  storedId: string,
  { uid, revision }: Before,
  draft: Phone | Policy,
): Promise<number | undefined> {
  if (uid === undefined) return (await insertPhone(tx, storedId, draft.state))?.uid;
  if (draft.revision !== revision) await updatePhone(tx, uid, draft.revision, draft.state);
  return uid;
}

/** Waits for the books of the phone, and of its policies from before and after the edit. */
async function whenBooksLoaded(cached: Snapshot | undefined, { policies }: Edited<unknown>): Promise<void> {
  const policyBooks = [...(cached?.policies ?? []), ...policies].map(({ snapshot }) => snapshot.book);
  await Promise.all([cached?.book, ...policyBooks].map((book) => book?.whenLoaded()));
}
