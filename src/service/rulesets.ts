import type { PhoneInput } from '../core/input/schemas.js';
import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import { calendarsOf } from '../core/rules/rule.js';
import { NO_SETTINGS } from '../core/rules/settings.js';
import type { State } from '../core/ruleset.js';
import type { Warning } from '../core/warnings/warnings.js';
import { turn, turnIfLarge } from '../runtime/turns.js';
import { deletePhone, listPhones, lockPhone, type PhoneRow } from '../store/phones.js';
import { POLICY_PREFIX, phonesIncluding } from '../store/policies.js';
import type { Cache } from './cache/cache.js';
import { restore } from './cache/restore.js';
import { totalStateLength } from './cache/snapshot.js';
import { NO_CALENDARS } from './cache/stored-calendars.js';
import type { Changed, Changes } from './changes/changes.js';
import type { Input } from './changes/input.js';
import { checkExisting, type Target } from './changes/target.js';
import { collectWarnings } from './changes/warnings.js';
import type { Context } from './context.js';
import { inUse, noSuch } from './errors.js';
import type { Keys } from './keys.js';
import { type Page, type PageRequest, readPage } from './page.js';

/** How phones and policies differ here. */
interface Kind {
  /** What comes before an id to make its stored id. */
  prefix: string;
  /** What a PUT sets the settings to that it leaves out. */
  cleared: PhoneInput;
}

export const PHONES: Kind = { prefix: '', cleared: NO_SETTINGS };
export const POLICIES: Kind = { prefix: POLICY_PREFIX, cleared: { name: null, region: null, timeZone: null } };

// A list belongs to no one phone, so all lists share their turns.
const LISTS = 'lists of phones';

/** What the routes can do with phones, or with policies. */
export class Rulesets<T extends Phone | Policy> {
  readonly #kind: Kind;
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #keys: Keys;
  readonly #changes: Changes;

  constructor(kind: Kind, context: Context, cache: Cache, keys: Keys, changes: Changes) {
    this.#kind = kind;
    this.#context = context;
    this.#cache = cache;
    this.#keys = keys;
    this.#changes = changes;
  }

  storedIdOf(id: string): string {
    return this.#kind.prefix + id;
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

  /** Creates one, or replaces its settings. */
  put(target: Target, given: PhoneInput & Input): Promise<Changed<T>> {
    const input = { ...this.#kind.cleared, ...given } as PhoneInput & Input;
    const edit = (draft: T): T => draft.configure(input) as T;
    return this.#changes.apply({ storedId: this.storedIdOf(target.id), target, input, edit, mayCreate: true });
  }

  change<Result>(target: Target, input: Input, edit: (draft: T) => Result): Promise<Changed<Result>> {
    return this.#changes.apply({ storedId: this.storedIdOf(target.id), target, input, edit, mayCreate: false });
  }

  async copyStrategies(target: Target, from: string, names?: string[]): Promise<Changed<T>> {
    // A copy from the phone to itself must not bring back rules that another request has just removed.
    const source = from === target.id ? undefined : await this.#cache.get(this.storedIdOf(from));
    const edit = (draft: T): T => draft.copyStrategies(source?.ruleset ?? draft, names) as T;
    return this.change({ ...target, bytes: source?.stateLength }, {}, edit);
  }

  async delete(target: Target): Promise<void> {
    const storedId = this.storedIdOf(target.id);
    await this.#context.store.transaction(async (tx) => {
      const row = (await lockPhone(tx, storedId)) ?? noSuch(storedId);
      checkExisting(target, row.revision, false);
      const phones = await phonesIncluding(tx, row.uid, 3);
      if (phones.length > 0) inUse(phones);
      if (!target.isDryRun) await deletePhone(tx, row.uid);
    });
    if (target.isDryRun) return;
    this.#keys.forget(({ phone }) => phone === storedId);
    await this.#cache.refresh(storedId);
  }

  async *#rulesetsAfter(id: string): AsyncGenerator<(Phone | Policy)[]> {
    for await (const rows of listPhones(this.#context.store, this.#kind.prefix, id)) {
      await turn(LISTS);
      const rulesets = await Promise.all(rows.map((row) => this.#restoreForList(row)));
      yield rulesets.filter((ruleset) => ruleset !== undefined);
    }
  }

  /** Most results stay out of the cache, so that listing all phones does not push out those that get calls. */
  async #restoreForList({ storedId, revision, state: json }: PhoneRow): Promise<Phone | Policy | undefined> {
    const state: State = JSON.parse(json);
    const ids = state.policies ?? [];
    const policies = await this.#cache.findPolicies(ids);
    const needsNothingElse = policies.length === ids.length && state.strategies.flatMap(calendarsOf).length === 0;
    if (needsNothingElse)
      return restore(this.#context, { storedId, revision, state, policies, calendars: NO_CALENDARS });
    // The cache loads calendars. It also deals with a policy that is gone, which means an outdated or damaged row.
    return (await this.#cache.find(storedId))?.ruleset;
  }
}
