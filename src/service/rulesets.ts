import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import { calendarsOf } from '../core/rules/rule.js';
import type { Warning } from '../core/warnings/warnings.js';
import { turn, turnIfLarge } from '../runtime/turns.js';
import { deletePhone } from '../store/deleted-phones.js';
import { listPhones, lockPhone, type PhoneRow, parseStored } from '../store/phones.js';
import { phonesIncluding } from '../store/policies.js';
import type { Cache } from './cache/cache.js';
import { restore } from './cache/restore.js';
import { totalStateLength } from './cache/snapshot.js';
import { NO_CALENDARS } from './cache/stored-calendars.js';
import type { Retention } from './calls/retention.js';
import { checkExisting, type Terms } from './changes/terms.js';
import { collectWarnings } from './changes/warnings.js';
import type { Context } from './context.js';
import { inUse, noSuch } from './errors.js';
import type { Keys } from './keys.js';
import { type Page, type PageRequest, readPage } from './page.js';

// A list belongs to no one phone, so all lists share their turns.
const LISTS = 'lists of phones';

/** Reads, lists and deletes phones, or policies. Every other change goes through changes/changes.ts. */
export class Rulesets<T extends Phone | Policy> {
  /** What comes before an id to make its stored id. */
  readonly #prefix: string;
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #keys: Keys;
  readonly #retention: Retention;

  constructor(prefix: string, context: Context, cache: Cache, keys: Keys, retention: Retention) {
    this.#prefix = prefix;
    this.#context = context;
    this.#cache = cache;
    this.#keys = keys;
    this.#retention = retention;
  }

  storedIdOf(id: string): string {
    return this.#prefix + id;
  }

  /** For reading only: the instance is shared. */
  async get(id: string): Promise<T> {
    const snapshot = await this.#cache.get<T>(this.storedIdOf(id));
    // This turn is for writing the reply.
    await turnIfLarge(snapshot.storedId, totalStateLength(snapshot));
    return snapshot.ruleset;
  }

  async warnings(id: string): Promise<Warning[]> {
    const { storedId, ruleset } = await this.#cache.getWithBooks(this.storedIdOf(id));
    return collectWarnings(storedId, ruleset);
  }

  list(request: PageRequest): Promise<Page> {
    return readPage(LISTS, request, {
      chunksAfter: (id = '') => this.#rulesetsAfter(id),
      positionOf: ({ info }) => info.id,
      show: (ruleset) => ruleset.toJSON(),
    });
  }

  async delete(id: string, terms: Terms): Promise<void> {
    const storedId = this.storedIdOf(id);
    await this.#context.store.transaction(async (tx) => {
      const row = (await lockPhone(tx, storedId)) ?? noSuch(storedId);
      checkExisting(terms, row.revision);
      const phones = await phonesIncluding(tx, row.uid, 3);
      if (phones.length > 0) inUse(phones);
      if (!terms.isDryRun) await deletePhone(tx, row);
    });
    if (terms.isDryRun) return;
    this.#keys.forget(({ phone }) => phone === storedId);
    this.#retention.startPruning();
    await this.#cache.refresh(storedId);
  }

  async *#rulesetsAfter(id: string): AsyncGenerator<(Phone | Policy)[]> {
    for await (const rows of listPhones(this.#context.store, this.#prefix, id)) {
      await turn(LISTS);
      const rulesets = await Promise.all(rows.map((row) => this.#restoreForList(row)));
      yield rulesets.filter((ruleset) => ruleset !== undefined);
    }
  }

  /** Most results stay out of the cache, so that listing all phones does not push out those that get calls. */
  async #restoreForList(row: PhoneRow): Promise<Phone | Policy | undefined> {
    const { storedId, revision } = row;
    const stored = await parseStored(row);
    const ids = stored.policies ?? [];
    const policies = await this.#cache.findPolicies(ids);
    const needsNothingElse = policies.length === ids.length && stored.strategies.flatMap(calendarsOf).length === 0;
    if (needsNothingElse)
      return restore(this.#context, { storedId, revision, stored, policies, calendars: NO_CALENDARS });
    // The cache loads calendars. It also deals with a policy that is gone, which means an outdated or damaged row.
    return (await this.#cache.find(storedId))?.ruleset;
  }
}
