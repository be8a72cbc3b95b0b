import { hash, randomBytes, randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { InputError } from '../core/input/errors.js';
import { iso } from '../core/time/time.js';
import { repeat } from '../runtime/repeat.js';
import { type AccessKey, deleteKey, existingKeys, findKey, insertKey, listKeys, summarizeKeys } from '../store/keys.js';
import { lockPhone } from '../store/phones.js';
import { StoreUnavailable } from '../store/store.js';
import { within } from '../store/watchdog.js';
import type { Context } from './context.js';
import { keyTaken, noSuch, noSuchKey } from './errors.js';

// In milliseconds. A revocation on another replica takes effect here within this time.
const RECHECK_AFTER = 500;
// How long a call waits for that check. Together with its own query, a call then stays under half a second.
const RECHECK_PATIENCE = 120;
const KEYS_PER_QUERY = 500;

export interface KeyInput {
  id?: string;
  role: AccessKey['role'];
  phone?: string | null;
  label?: string | null;
}

/** Tokens are 256 random bits, so a fast hash is enough to keep a stolen database from giving them away. */
export const digest = (token: string): string => hash('sha256', token);

export class Keys {
  readonly #context: Context;
  readonly #cached: LRUCache<string, { key: AccessKey; checkedAt: number }>;
  readonly close: () => Promise<void>;
  #revocations = 0;
  /** A summary of all stored keys at the last complete sweep. While it stays the same, none has been revoked. */
  #sweptSummary: string | undefined;
  /** The digests of the keys that were cached since that sweep. */
  readonly #unswept = new Set<string>();

  constructor(context: Context) {
    this.#context = context;
    this.#cached = new LRUCache({
      max: 10_000,
      dispose: (_cached, _hash, reason) => reason === 'evict' && context.metrics.evictions.inc({ cache: 'keys' }),
    });
    this.close = repeat(async () => {
      // A sweep fails while the database is down, and is then simply tried again.
      await this.#sweep().catch(() => {});
      return RECHECK_AFTER;
    });
  }

  async create({
    id = randomUUID(),
    role,
    phone = null,
    label = null,
  }: KeyInput): Promise<AccessKey & { token: string }> {
    if (role === 'phone' && phone === null) throw new InputError('Say which phone this key is for.', '/phone');
    if (role !== 'phone' && phone !== null)
      throw new InputError(`A key with the role ${role} is not tied to a phone.`, '/phone');
    const { store, clock } = this.#context;
    const key: AccessKey = { id, role, phone, label, createdAt: iso(clock()) };
    const token = `rsk_${randomBytes(32).toString('base64url')}`;
    await store.transaction(async (tx) => {
      if (phone !== null && !(await lockPhone(tx, phone))) noSuch(phone);
      if (!(await insertKey(tx, key, digest(token)))) keyTaken(id);
    });
    this.#remember(digest(token), key, clock());
    return { ...key, token };
  }

  list(): Promise<AccessKey[]> {
    return listKeys(this.#context.store);
  }

  async revoke(id: string): Promise<void> {
    const existed = await this.#context.store.transaction((tx) => deleteKey(tx, id));
    if (!existed) noSuchKey(id);
    this.forget((key) => key.id === id);
  }

  forget(isGone: (key: AccessKey) => boolean): void {
    this.#revocations++;
    for (const [hashed, { key }] of [...this.#cached]) if (isGone(key)) this.#cached.delete(hashed);
  }

  /** Takes a token's digest. While the database is down, or too slow for a call, keys are as they were last known. */
  async find(hashed: string, isCall: boolean): Promise<AccessKey | undefined> {
    const cached = this.#cached.get(hashed);
    const now = this.#context.clock();
    if (cached && Math.abs(now - cached.checkedAt) < RECHECK_AFTER) return cached.key;
    // An answer that comes too late for this call still counts for the next.
    const revocationsBefore = this.#revocations;
    const check = findKey(this.#context.store, hashed).then((key) => {
      if (!key) this.#cached.delete(hashed);
      // A key that was revoked while it was being read must not come back into the cache.
      else if (this.#revocations === revocationsBefore) this.#remember(hashed, key, now);
      return key;
    });
    try {
      return await (cached && isCall ? within(RECHECK_PATIENCE, check) : check);
    } catch (error) {
      if (cached && error instanceof StoreUnavailable) return cached.key;
      throw error;
    }
  }

  /** Whether a key that was good still is, as far as the last sweep knows. */
  async isAlive(hashed: string): Promise<boolean> {
    return this.#cached.has(hashed) || (await this.find(hashed, false)) !== undefined;
  }

  #remember(hashed: string, key: AccessKey, checkedAt: number): void {
    // A key may be made and revoked between two sweeps, which leaves the summary as it was.
    if (!this.#cached.has(hashed)) this.#unswept.add(hashed);
    this.#cached.set(hashed, { key, checkedAt });
  }

  /** Forgets revoked keys even if nobody uses them here, or an outage would bring them back. */
  async #sweep(): Promise<void> {
    if (this.#cached.size === 0) return;
    const { store } = this.#context;
    const summary = await summarizeKeys(store);
    const unchecked = summary === this.#sweptSummary ? [...this.#unswept] : [...this.#cached.keys()];
    this.#unswept.clear();
    // If this sweep fails half-way, the next must check every key.
    this.#sweptSummary = undefined;
    while (unchecked.length > 0) {
      const hashes = unchecked.splice(0, KEYS_PER_QUERY);
      const existing = new Set(await existingKeys(store, hashes));
      for (const hashed of hashes) if (!existing.has(hashed)) this.#cached.delete(hashed);
    }
    this.#sweptSummary = summary;
  }
}
