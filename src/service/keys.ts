import { hash, randomBytes, randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { InputError } from '../core/input/errors.js';
import { iso } from '../core/time/time.js';
import { repeat } from '../runtime/repeat.js';
import { deleteKey, existingKeys, findKey, insertKey, type Key, listKeys, summarizeKeys } from '../store/keys.js';
import { lockPhone } from '../store/phones.js';
import { StoreUnavailable } from '../store/store.js';
import { within } from '../store/watchdog.js';
import type { Context } from './context.js';
import { keyTaken, noSuch, noSuchKey } from './errors.js';

// A revocation on another replica takes effect here within this time.
const RECHECK_AFTER = 500;
// With the patience of the call's own query, this stays under half a second.
const RECHECK_PATIENCE = 120;
const KEYS_PER_QUERY = 500;

export interface KeyInput {
  id?: string;
  role: Key['role'];
  phone?: string | null;
  label?: string | null;
}

/** Tokens are 256 random bits, so a fast hash is enough to keep a stolen database from giving them away. */
export const digest = (token: string): string => hash('sha256', token);

export class Keys {
  readonly #context: Context;
  readonly #known: LRUCache<string, { key: Key; checkedAt: number }>;
  readonly close: () => Promise<void>;
  #summary = '';
  #unswept = new Set<string>();

  constructor(context: Context) {
    this.#context = context;
    this.#known = new LRUCache({
      max: 10_000,
      dispose: (_known, _hash, reason) => reason === 'evict' && context.metrics.evictions.inc({ cache: 'keys' }),
    });
    this.close = repeat(() =>
      this.#sweep().then(
        () => RECHECK_AFTER,
        () => RECHECK_AFTER,
      ),
    );
  }

  async create({ id = randomUUID(), role, phone = null, label = null }: KeyInput): Promise<Key & { token: string }> {
    if (role === 'phone' && phone === null) throw new InputError('Say which phone this key is for.', '/phone');
    if (role !== 'phone' && phone !== null)
      throw new InputError(`A key with the role ${role} is not tied to a phone.`, '/phone');
    const { store, clock } = this.#context;
    const key: Key = { id, role, phone, label, createdAt: iso(clock()) };
    const token = `rsk_${randomBytes(32).toString('base64url')}`;
    await store.transaction(async (tx) => {
      if (phone !== null && !(await lockPhone(tx, phone))) noSuch(phone);
      if (!(await insertKey(tx, key, digest(token)))) keyTaken(id);
    });
    this.#remember(digest(token), key, clock());
    return { ...key, token };
  }

  list(): Promise<Key[]> {
    return listKeys(this.#context.store);
  }

  async revoke(id: string): Promise<void> {
    const existed = await this.#context.store.transaction((tx) => deleteKey(tx, id));
    if (!existed) noSuchKey(id);
    this.forget((key) => key.id === id);
  }

  forget(isGone: (key: Key) => boolean): void {
    for (const [hashed, { key }] of [...this.#known]) if (isGone(key)) this.#known.delete(hashed);
  }

  /** Takes a token's digest. While the database is down, or too slow for a call, keys are as they were last known. */
  async find(hashed: string, isCall: boolean): Promise<Key | undefined> {
    const known = this.#known.get(hashed);
    const now = this.#context.clock();
    if (known && Math.abs(now - known.checkedAt) < RECHECK_AFTER) return known.key;
    // An answer that comes too late for this call still counts for the next.
    const check = findKey(this.#context.store, hashed).then((key) => {
      if (key) this.#remember(hashed, key, now);
      else this.#known.delete(hashed);
      return key;
    });
    try {
      return await (known && isCall ? within(RECHECK_PATIENCE, check) : check);
    } catch (error) {
      if (known && error instanceof StoreUnavailable) return known.key;
      throw error;
    }
  }

  /** Whether a key that was good still is, as far as the last sweep knows. */
  async isAlive(hashed: string): Promise<boolean> {
    return this.#known.has(hashed) || (await this.find(hashed, false)) !== undefined;
  }

  #remember(hashed: string, key: Key, checkedAt: number): void {
    // It may come and go between two sweeps, and leave the summary as it was.
    if (!this.#known.has(hashed)) this.#unswept.add(hashed);
    this.#known.set(hashed, { key, checkedAt });
  }

  /** Forgets revoked keys even if nobody uses them here, or an outage would bring them back. */
  async #sweep(): Promise<void> {
    if (this.#known.size === 0) return;
    const { store } = this.#context;
    const summary = await summarizeKeys(store);
    const unchecked = summary === this.#summary ? [...this.#unswept] : [...this.#known.keys()];
    this.#unswept.clear();
    this.#summary = '';
    while (unchecked.length > 0) {
      const hashes = unchecked.splice(0, KEYS_PER_QUERY);
      const existing = new Set(await existingKeys(store, hashes));
      for (const hashed of hashes) if (!existing.has(hashed)) this.#known.delete(hashed);
    }
    this.#summary = summary;
  }
}
