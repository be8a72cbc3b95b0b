import type { Phone } from '../../core/phone.js';
import type { Policy } from '../../core/policy.js';
import type { Stored } from '../../core/ruleset.js';
import { zoneOf } from '../../core/time/zones.js';
import { OneAtATime } from '../../runtime/one-at-a-time.js';
import { inTurns, turnIfLarge } from '../../runtime/turns.js';
import { findHead, findPhone, type PhoneRow, parseStored } from '../../store/phones.js';
import { isPolicyRow, storedIdOfPolicy } from '../../store/policies.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Context } from '../context.js';
import { noSuch } from '../errors.js';
import { CacheEntries } from './cache-entries.js';
import { CachedBook } from './cached-book.js';
import { needsRepair, repairInclusions } from './repair.js';
import { restore } from './restore.js';
import { type CacheEntry, type Snapshot, withPolicies } from './snapshot.js';
import { loadCalendars } from './stored-calendars.js';

const MAX_REPAIRS = 3;

/**
 * The phones and policies that this process has seen, by their stored ids.
 * It saves work while the database is up, and answers calls while it is down.
 *
 * Only a load from the database changes an entry, and only one load runs at a time for each stored id. This process's own
 * changes come in that way too, so nothing older can ever replace something newer.
 */
export class Cache {
  readonly #context: Context;
  readonly #entries: CacheEntries;
  readonly #loads = new OneAtATime((storedId: string) => this.#load(storedId));

  constructor(context: Context) {
    this.#context = context;
    this.#entries = new CacheEntries(context);
  }

  /** What was last loaded, which may be out of date. This does not ask the database. */
  lastSeen<T extends Phone | Policy>(storedId: string): Snapshot<T> | undefined {
    return this.#entries.get(storedId)?.snapshot as Snapshot<T> | undefined;
  }

  /** The settings that are stored now, with those of any policies. Their books load in the background. */
  async find<T extends Phone | Policy>(storedId: string): Promise<Snapshot<T> | undefined> {
    const entry = await this.#loads.load(storedId);
    return entry?.snapshot as Snapshot<T> | undefined;
  }

  /** As `find`, but refuses the request if there is no such phone or policy. */
  async get<T extends Phone | Policy>(storedId: string): Promise<Snapshot<T>> {
    return (await this.find<T>(storedId)) ?? noSuch(storedId);
  }

  /** As `get`, but also waits until the books are current. */
  async getWithBooks<T extends Phone | Policy>(storedId: string): Promise<Snapshot<T>> {
    const snapshot = await this.get<T>(storedId);
    const stillExist = await Promise.all(withPolicies(snapshot).map(({ book }) => book.whenLoaded()));
    return stillExist.every(Boolean) ? snapshot : this.getWithBooks(storedId);
  }

  /** The policies with these ids as they are stored now. Any that does not exist is left out. */
  async findPolicies(ids: readonly string[]): Promise<CacheEntry<Policy>[]> {
    const entries = await Promise.all(ids.map((id) => this.#loads.load(storedIdOfPolicy(id))));
    return entries.filter((entry) => entry !== undefined) as CacheEntry<Policy>[];
  }

  /** Loads a change that this process has just stored, so that an outage finds it here. */
  async refresh(storedId: string): Promise<void> {
    // The change stands even if this fails, and the next call loads it.
    await this.find(storedId).catch(() => {});
  }

  async #load(storedId: string): Promise<CacheEntry | undefined> {
    const cached = this.#entries.get(storedId);
    const entry = (await this.#reuseIfCurrent(cached)) ?? (await this.#read(storedId, cached));
    if (entry) this.#entries.set(entry);
    else this.#entries.delete(storedId);
    return entry;
  }

  /** Gives the cached entry if the phone has not changed. Its policies and all books are brought up to date. */
  async #reuseIfCurrent(cached: CacheEntry | undefined): Promise<CacheEntry | undefined> {
    if (!cached) return undefined;
    const { storedId, stamp, book, policies } = cached.snapshot;
    const head = await findHead(this.#context.store, storedId);
    if (head?.stamp !== stamp) return undefined;

    const current = await Promise.all(policies.map((policy) => this.#loads.load(policy.snapshot.storedId)));
    const hasSamePolicies = policies.every((policy, index) => policy === current[index]);
    if (!hasSamePolicies) return undefined;
    book.reloadIfOutdated(head);
    return cached;
  }

  async #read(storedId: string, cached: CacheEntry | undefined, repairs = 0): Promise<CacheEntry | undefined> {
    const { store } = this.#context;
    const row = await findPhone(store, storedId);
    if (!row) return undefined;
    const stored = await parseStored(row);
    const policies = await this.findPolicies(stored.policies ?? []);
    if (await needsRepair(store, row, stored, policies.length)) return this.#repairAndRead(storedId, cached, repairs);

    const zone = zoneOf(stored.settings);
    const calendars = await loadCalendars(store, { ...row, zone }, cached?.snapshot.calendars);
    await turnIfLarge(storedId, row.state.length);
    const entry = this.#replaceSnapshot(cached, row, { stored, policies, calendars });
    // A policy is compiled as it is loaded, or one call would pay for all ten of a phone's policies at once.
    if (isPolicyRow(storedId))
      await inTurns(storedId, entry.snapshot.ruleset.stack.layers, ({ conditions }) => conditions.compileMatchers());
    return entry;
  }

  /** The only way in which a load writes. If the phone's policies merely changed while we read them, it mends nothing. */
  async #repairAndRead(
    storedId: string,
    cached: CacheEntry | undefined,
    repairsSoFar: number,
  ): Promise<CacheEntry | undefined> {
    if (repairsSoFar === MAX_REPAIRS)
      throw new StoreUnavailable("a phone's policies are changing faster than they can be read");
    await repairInclusions(this.#context, storedId);
    return this.#read(storedId, cached, repairsSoFar + 1);
  }

  #replaceSnapshot(
    cached: CacheEntry | undefined,
    row: PhoneRow,
    { stored, policies, calendars }: Pick<Snapshot, 'policies' | 'calendars'> & { stored: Stored },
  ): CacheEntry {
    const { storedId, uid, revision, stamp } = row;
    // A phone that was deleted and made again shares nothing with the old one.
    const entry = cached?.snapshot.uid === uid ? cached : undefined;
    const book = entry?.snapshot.book ?? this.#newBook(row);
    book.reloadIfOutdated(row);

    const ruleset = restore(this.#context, { storedId, revision, stored, policies, book, calendars });
    const snapshot = { storedId, uid, stamp, ruleset, stateLength: row.state.length, book, policies, calendars };
    if (!entry) return { snapshot };
    entry.snapshot = snapshot;
    return entry;
  }

  #newBook(row: PhoneRow): CachedBook {
    const { storedId } = row;
    return new CachedBook(this.#context.store, row, () => this.#entries.reweigh(storedId));
  }
}
