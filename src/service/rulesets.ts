import { isSame } from '../core/input/json.js';
import type { PhoneInput } from '../core/input/schemas.js';
import { Phone } from '../core/phone.js';
import { Policy } from '../core/policy.js';
import { NO_SETTINGS } from '../core/rules/settings.js';
import { LARGE, turn } from '../runtime/turns.js';
import { deletePhone, insertPhone, listPhones, lockPhone, type PhoneRow, updatePhone } from '../store/phones.js';
import { idOf, includers, POLICY_PREFIX, policyKey, setInclusions } from '../store/policies.js';
import type { Transaction } from '../store/store.js';
import { type Cache, isLarge, policiesOf } from './cache.js';
import type { Context } from './context.js';
import { inUse, noSuch, Refusal, staleRevision } from './errors.js';
import type { Keys } from './keys.js';
import { type Known, moment } from './known.js';
import { type Page, type PageRequest, readPage } from './page.js';
import { readAhead } from './read-ahead.js';

/** The phone or policy that a change is meant for, and on what terms. */
export interface Target {
  id: string;
  /** Whether the client has seen this revision. Absent if any will do. */
  accepts?: (revision: number) => boolean;
  /** Whether the client forbids this revision. */
  refuses?: (revision: number) => boolean;
  /** How much the change brings with it. */
  bytes?: number;
  /** The client may not change which policies the phone includes. */
  isRestricted?: boolean;
}

interface Changed<R> {
  revision: number;
  result: R;
}

type Found = Map<string, Known>;

/** All that differs between phones and policies here. */
export const PHONES = { prefix: '', Class: Phone, cleared: NO_SETTINGS };
export const POLICIES = { prefix: POLICY_PREFIX, Class: Policy, cleared: { name: null, region: null, timeZone: null } };

/** Reads phones or policies, and changes each under a lock, so that concurrent changes all take effect. */
export class Rulesets<T extends Phone | Policy> {
  readonly #kind: typeof PHONES | typeof POLICIES;
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #keys: Keys;

  constructor(kind: typeof PHONES | typeof POLICIES, context: Context, cache: Cache, keys: Keys) {
    this.#kind = kind;
    this.#context = context;
    this.#cache = cache;
    this.#keys = keys;
  }

  keyOf(id: string): string {
    return this.#kind.prefix + id;
  }

  /** For reading only: the instance is shared. */
  async get(id: string): Promise<T> {
    const known = await this.#cache.settings(this.keyOf(id));
    const ruleset = known.ruleset as T;
    if (isLarge(known)) await turn(known.key);
    return ruleset;
  }

  list(request: PageRequest): Promise<Page<object>> {
    const found: Found = new Map();
    return readPage(request, {
      read: async (after, limit) => {
        for (let triesLeft = 3; ; triesLeft--) {
          const rows = await listPhones(this.#context.store, this.#kind.prefix, after, limit);
          await turn();
          const rulesets = rows.map((row) => this.#restore(row, found));
          const ids = rulesets.flatMap(policiesOf);
          await this.#find(found, ids);
          // A policy may have been left and deleted since the rows were read.
          if (triesLeft === 0 || ids.every((id) => found.has(id))) return rulesets;
        }
      },
      keyOf: ({ info }) => info.id,
      show: (ruleset) => ruleset.toJSON(),
    });
  }

  /** Creates one, or replaces its settings. */
  async put(target: Target, input: PhoneInput): Promise<{ ruleset: T; created: boolean }> {
    const settings = { ...this.#kind.cleared, ...input };
    await readAhead(settings, async () => NO_SETTINGS);
    const { row, found, created } = await this.#store(target, settings, (each) => each.configure(settings), true);
    return { ruleset: this.#restore(row, found), created };
  }

  /** Gives what `edit` returned, and the revision that it left. `input` is what it will read, with any `policies`. */
  async change<R>(target: Target, input: unknown, edit: (ruleset: T) => R): Promise<Changed<R>> {
    await readAhead(input, async () => (await this.get(target.id)).info);
    const { row, result } = await this.#store(target, input as PhoneInput, edit, false);
    return { revision: row.revision, result };
  }

  async copyStrategies(target: Target, from: string, names?: string[]): Promise<Changed<T>> {
    const source = from === target.id ? undefined : await this.#cache.settings(this.keyOf(from));
    return this.change(
      { ...target, bytes: source?.stateLength },
      {},
      (each) => each.copyStrategies(source?.ruleset ?? each, names) as T,
    );
  }

  async delete(target: Target): Promise<void> {
    const key = this.keyOf(target.id);
    await this.#context.store.transaction(async (tx) => {
      const row = (await lockPhone(tx, key)) ?? noSuch(key);
      if (target.accepts?.(row.revision) === false) staleRevision(row.revision);
      const phones = await includers(tx, row.uid, 3);
      if (phones.length > 0) inUse(phones);
      await deletePhone(tx, row.uid);
    });
    this.#cache.forget(key);
    this.#keys.forget(({ phone }) => phone === key);
  }

  async #store<R>(
    target: Target,
    { policies }: PhoneInput,
    edit: (ruleset: T) => R,
    mayCreate: boolean,
  ): Promise<{ row: PhoneRow; result: R; found: Found; created: boolean }> {
    const key = this.keyOf(target.id);
    const found: Found = new Map();
    let isCostly = false;
    const pace = async (): Promise<void> => (isCostly ? turn(key) : undefined);

    const { readSince, ...stored } = await this.#context.store.transaction(async (tx) => {
      // Another replica may create it between the two statements.
      for (;;) {
        const old = await lockPhone(tx, key);
        const readSince = moment();
        // A phone's key may outlive it for a moment on another replica, and must not make it anew.
        if (!old && (!mayCreate || target.isRestricted)) noSuch(key);
        checkConditions(old, mayCreate ? target : { ...target, refuses: undefined });
        isCostly = (old?.state.length ?? 0) + (target.bytes ?? 0) > LARGE;
        await pace();
        const ruleset = old
          ? this.#restore(old, found)
          : (new this.#kind.Class({ id: target.id }, this.#options(found)) as T);
        const before = policiesOf(ruleset);
        const wanted = policies === undefined ? before : (policies ?? []);
        const rewires = !isSame(before, wanted);
        if (rewires) await lockPolicies(tx, target, wanted);
        await this.#find(found, [...before, ...wanted]);
        isCostly ||= [...found.values()].some(isLarge);

        await pace();
        const result = edit(ruleset);
        await pace();
        if (ruleset.revision === old?.revision) return { row: old, readSince, result, created: false };
        const row = await (old
          ? updatePhone(tx, old, ruleset.revision, ruleset.state)
          : insertPhone(tx, key, ruleset.state));
        if (row && rewires) await setInclusions(tx, row.uid, wanted);
        if (row) return { row, readSince, result, created: !old };
      }
    });
    await pace();
    this.#cache.note(stored.row, readSince);
    await pace();
    return { ...stored, found };
  }

  /** A copy that is the caller's to change. It knows no callers. */
  #restore({ id, revision, state }: PhoneRow, found: Found): T {
    return this.#kind.Class.restore(idOf(id), revision, state, this.#options(found)) as T;
  }

  #options(found: Found): Context & { policies(id: string): Policy | undefined } {
    return { ...this.#context, policies: (id) => found.get(id)?.ruleset as Policy | undefined };
  }

  async #find(found: Found, ids: string[]): Promise<void> {
    for (const [id, known] of await this.#cache.policies(ids.filter((each) => !found.has(each)))) found.set(id, known);
  }
}

function checkConditions(old: PhoneRow | undefined, { accepts, refuses }: Target): void {
  if (old && accepts?.(old.revision) === false) staleRevision(old.revision);
  if (!old && accepts) throw new Refusal('changed-meanwhile', 'It does not exist. Drop If-Match to create it.');
  if (old && refuses?.(old.revision))
    throw new Refusal('changed-meanwhile', 'It exists already. Drop If-None-Match to replace its settings.');
}

/** Keeps them from being deleted until the phone that includes them is stored. */
async function lockPolicies(tx: Transaction, { isRestricted }: Target, ids: string[]): Promise<void> {
  if (isRestricted)
    throw new Refusal(
      'forbidden',
      'Only an admin may change a phone\'s "policies". Leave it out, or send it back unchanged.',
    );
  // In one order, so that two phones cannot wait for each other.
  for (const id of ids.toSorted()) await lockPhone(tx, policyKey(id));
}
