// The path of a change: read its numbers, lock the phone, check the client's terms, edit a copy, and save it.
// A dry run edits the same copy, with no lock and no save. All this serves policies too.
import { isSame } from '../../core/input/json.js';
import { Phone } from '../../core/phone.js';
import type { Policy } from '../../core/policy.js';
import type { Impact } from '../../core/replay.js';
import { NO_SETTINGS } from '../../core/rules/settings.js';
import { knownZone, zoneOf } from '../../core/time/zones.js';
import type { Warning } from '../../core/warnings/warnings.js';
import { turnIfLarge } from '../../runtime/turns.js';
import { insertPhone, lockPhone, parseStored, updatePhone } from '../../store/phones.js';
import { lockPolicies, setInclusions } from '../../store/policies.js';
import type { Transaction } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { CachedBook } from '../cache/cached-book.js';
import { type Parts, restore } from '../cache/restore.js';
import { type Snapshot, totalStateLength } from '../cache/snapshot.js';
import { loadCalendars, NO_CALENDARS, placeCalendars, type StoredCalendars } from '../cache/stored-calendars.js';
import type { Recorder } from '../calls/recorder.js';
import type { Context } from '../context.js';
import { measureImpact } from './impact.js';
import { type Input, readNumbersOf } from './input.js';
import { notesOn } from './notes.js';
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
  notes?: string[];
  /** Only for a dry run on a phone. */
  impact?: Impact;
}

/** All that an edit starts from: the parts that `restore` makes a copy of, and where they are stored. */
interface Base extends Parts {
  /** Undefined if there is no such phone yet. */
  uid: number | undefined;
  /** The length of its stored JSON, as a measure of what each step costs. */
  stateLength: number;
  calendars: StoredCalendars;
  book?: CachedBook;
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

  async apply<T extends Phone | Policy>(change: Change<T>): Promise<Changed<T>> {
    const { storedId, input, terms } = change;
    const cached = await this.#cache.find(storedId);
    const lastSeen = cached ? baseOf(cached) : emptyBase(storedId);
    // Reading 10,000 numbers takes a second, so it comes before the lock.
    lastSeen.numbers = await readNumbersOf(storedId, input, lastSeen.stored.settings);
    return terms.isDryRun ? this.#onlyTry(change, lastSeen, cached) : this.#make(change, lastSeen);
  }

  async #make<T extends Phone | Policy>(change: Change<T>, lastSeen: Base): Promise<Changed<T>> {
    const { storedId } = change;
    const [base, draft] = await this.#context.store.transaction((tx) => this.#lockEditAndSave(tx, change, lastSeen));
    await this.#cache.refresh(storedId);
    const changed = outcomeOf(change, base, draft, draft.revision);

    if (!change.skipsWarnings) {
      // The change stands whatever happens now, so a book that cannot be loaded only costs its warnings.
      await whenBooksLoaded(base).catch(() => {});
      const warnings = await collectWarnings(storedId, draft);
      if (warnings.length > 0) changed.warnings = warnings;
    }
    await letCallsGoFirst(change, base);
    return changed;
  }

  async #lockEditAndSave<T extends Phone | Policy>(
    tx: Transaction,
    change: Change<T>,
    lastSeen: Base,
  ): Promise<[Base, T]> {
    const locked = await lockAndRead(tx, lastSeen);
    checkTerms(change, locked);
    const newPolicies = policiesAfter(change, locked);
    const changesPolicies = !isSame(newPolicies, locked.stored.policies ?? []);
    // A policy that has just been deleted cannot be locked. The edit then does not get it, and refuses it as unknown.
    const policies = changesPolicies ? await lockPolicies(tx, newPolicies) : newPolicies;
    const base = await this.#gatherFor(change, locked, policies);
    const draft = await this.#editCopy(change, base);

    await letCallsGoFirst(change, base);
    const uid = await save(tx, base, draft);
    // Another replica has created the phone since we found it missing. This time its row will be found and locked.
    if (uid === undefined) return this.#lockEditAndSave(tx, change, lastSeen);
    if (changesPolicies) await setInclusions(tx, uid, draft.stored.policies ?? []);
    return [base, draft];
  }

  async #onlyTry<T extends Phone | Policy>(
    change: Change<T>,
    lastSeen: Base,
    cached: Snapshot | undefined,
  ): Promise<Changed<T>> {
    checkTerms(change, lastSeen);
    const base = await this.#gatherFor(change, lastSeen, policiesAfter(change, lastSeen));
    const draft = await this.#editCopy(change, base);

    // Calls are replayed before and after the change, which may include other policies with other books.
    await Promise.all([whenBooksLoaded(lastSeen), whenBooksLoaded(base)]);
    const warnings = await collectWarnings(change.storedId, draft);
    const changed: Changed<T> = { ...outcomeOf(change, base, draft, cached?.ruleset.revision), warnings };
    if (draft instanceof Phone) {
      await this.#recorder.flush();
      const before = cached as Snapshot<Phone> | undefined;
      changed.impact = await measureImpact(this.#context, before, draft, change.terms.signal);
    }
    await letCallsGoFirst(change, base);
    return changed;
  }

  /** Adds what the edit will need and cannot wait for: its policies, its numbers, and its calendars in a new zone. */
  async #gatherFor({ input }: Change<Phone | Policy>, base: Base, policyIds: readonly string[]): Promise<Base> {
    const { storedId, stored } = base;
    const policies = await this.#cache.findPolicies(policyIds);
    // The numbers are read again only if another change has moved the phone's region or number meanwhile.
    const numbers = await readNumbersOf(storedId, input, stored.settings, base.numbers);
    // An unknown zone is left for the edit to refuse.
    const newZone = input.timeZone ? knownZone(input.timeZone) : undefined;
    const oldZone = zoneOf(stored.settings);
    const calendars = newZone ? await placeCalendars(storedId, base.calendars, newZone, oldZone) : base.calendars;
    return { ...base, policies, numbers, calendars };
  }

  async #editCopy<T extends Phone | Policy>(change: Change<T>, base: Base): Promise<T> {
    await letCallsGoFirst(change, base);
    const draft = restore(this.#context, base) as T;
    await letCallsGoFirst(change, base);
    change.edit(draft);
    if (base.uid === undefined) draft.resetRevision();
    return draft;
  }
}

function outcomeOf<T extends Phone | Policy>(
  { input }: Change<T>,
  { uid, stored }: Base,
  draft: T,
  storedRevision: number | undefined,
): Changed<T> {
  // Only a phone's reply has notes. Most are about quiet mode, which a policy's rules are no part of.
  const notes = draft instanceof Phone ? notesOn(input, stored.strategies, draft.strategies) : [];
  return { draft, created: uid === undefined, storedRevision, ...(notes.length > 0 && { notes }) };
}

function baseOf({ storedId, uid, ruleset, stateLength, policies, book, calendars }: Snapshot): Base {
  return { storedId, uid, revision: ruleset.revision, stored: ruleset.stored, stateLength, policies, book, calendars };
}

function emptyBase(storedId: string): Base {
  const stored = { settings: NO_SETTINGS, strategies: [] };
  return { storedId, uid: undefined, revision: 1, stored, stateLength: 0, policies: [], calendars: NO_CALENDARS };
}

async function lockAndRead(tx: Transaction, lastSeen: Base): Promise<Base> {
  const { storedId, numbers } = lastSeen;
  const row = await lockPhone(tx, storedId);
  if (!row) return { ...emptyBase(storedId), numbers };
  const { uid, revision } = row;
  const stored = await parseStored(row);
  const calendars = await loadCalendars(tx, { storedId, uid, zone: zoneOf(stored.settings) }, lastSeen.calendars);
  // A phone that we saw with another uid has been deleted since, and its book with it.
  const book = lastSeen.uid === uid ? lastSeen.book : undefined;
  return { ...lastSeen, uid, revision, stored, stateLength: row.state.length, book, calendars };
}

function checkTerms(change: Change<Phone | Policy>, base: Base): void {
  const { storedId, terms, mayCreate = false } = change;
  if (base.uid === undefined) checkMissing(terms, storedId, mayCreate);
  else checkExisting(terms, base.revision, mayCreate);
  checkPolicyRights(terms, base.stored.policies ?? [], policiesAfter(change, base));
}

/** The ids of the policies that the phone will include. */
function policiesAfter({ input }: Change<Phone | Policy>, { stored }: Base): readonly string[] {
  return (input.policies === undefined ? stored.policies : input.policies) ?? [];
}

/** Gives the phone's uid, or undefined if it was to be created and its id is taken. */
async function save(
  tx: Transaction,
  { storedId, uid, revision }: Base,
  draft: Phone | Policy,
): Promise<number | undefined> {
  if (uid === undefined) return (await insertPhone(tx, storedId, draft.state))?.uid;
  if (draft.revision !== revision) await updatePhone(tx, uid, draft.revision, draft.state);
  return uid;
}

async function whenBooksLoaded({ book, policies }: Base): Promise<void> {
  await Promise.all([book?.whenLoaded(), ...policies.map(({ snapshot }) => snapshot.book.whenLoaded())]);
}

/**
 * On a large phone or request, each step of a change takes long enough to hold up calls. So calls go before each, and
 * before its reply is written.
 */
function letCallsGoFirst({ storedId, bytes }: Change<Phone | Policy>, base: Base): Promise<void> {
  return turnIfLarge(storedId, totalStateLength(base) + bytes);
}
