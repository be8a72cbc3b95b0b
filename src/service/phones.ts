import type { PhoneInput } from '../core/input/schemas.js';
import { Phone, type PhoneView } from '../core/phone.js';
import { deletePhone, insertPhone, listPhones, lockPhone, type PhoneRow, updatePhone } from '../store/phones.js';
import type { Transaction } from '../store/store.js';
import type { Context } from './context.js';
import { noSuchPhone, Refusal, staleRevision } from './errors.js';
import type { Keys } from './keys.js';
import { type Page, type PageRequest, readPage } from './page.js';
import type { PhoneCache } from './phone-cache.js';

/** The phone that a change is meant for. */
export interface Target {
  id: string;
  /** Whether the client has seen this revision. Absent if any will do. */
  accepts?: (revision: number) => boolean;
  /** Whether the client forbids this revision. */
  refuses?: (revision: number) => boolean;
}

export interface Changed<T> {
  revision: number;
  result: T;
}

const CLEARED: PhoneInput = { name: null, number: null, region: null, timeZone: null, device: null };

/** Reads phones, and changes each under a lock, so that concurrent changes all take effect. */
export class Phones {
  readonly #context: Context;
  readonly #cache: PhoneCache;
  readonly #keys: Keys;

  constructor(context: Context, cache: PhoneCache, keys: Keys) {
    this.#keys = keys;
    this.#context = context;
    this.#cache = cache;
  }

  /** For reading only: the instance is shared. */
  async get(id: string): Promise<Phone> {
    return this.#cache.remember(await this.#cache.row(id));
  }

  list(request: PageRequest): Promise<Page<PhoneView>> {
    return readPage(request, {
      read: (after, limit) => listPhones(this.#context.store, after, limit),
      keyOf: (row) => row.id,
      show: (row) => this.#cache.restore(row).toJSON(),
    });
  }

  /** Creates a phone, or replaces its settings. */
  async put(target: Target, input: PhoneInput): Promise<{ phone: Phone; created: boolean }> {
    const { row, created } = await this.#context.store.transaction(async (tx) => {
      // Another replica may create the phone between the two statements.
      for (;;) {
        const existing = await lockPhone(tx, target.id);
        if (existing) {
          if (target.refuses?.(existing.revision))
            throw new Refusal(
              'changed-meanwhile',
              'The phone exists already. Drop If-None-Match to replace its settings.',
            );
          const { row } = await this.#edit(tx, existing, target, (old) => old.configure({ ...CLEARED, ...input }));
          return { row, created: false };
        }
        if (target.accepts)
          throw new Refusal('changed-meanwhile', 'The phone does not exist. Drop If-Match to create it.');
        const row = await insertPhone(
          tx,
          target.id,
          new Phone({ id: target.id }, this.#context).configure(input).state,
        );
        if (row) return { row, created: true };
      }
    });
    return { phone: this.#cache.remember(row), created };
  }

  /** Gives what `edit` returned, and the revision that it left. */
  async change<T>(target: Target, edit: (phone: Phone) => T): Promise<Changed<T>> {
    const { row, result } = await this.#context.store.transaction(async (tx) =>
      this.#edit(tx, (await lockPhone(tx, target.id)) ?? noSuchPhone(target.id), target, edit),
    );
    this.#cache.remember(row);
    return { revision: row.revision, result };
  }

  async copyStrategies(target: Target, from: string, names?: string[]): Promise<Changed<Phone>> {
    const source = from === target.id ? undefined : await this.get(from);
    return this.change(target, (phone) => phone.copyStrategies(source ?? phone, names));
  }

  async delete(target: Target): Promise<void> {
    await this.#context.store.transaction(async (tx) => {
      const row = (await lockPhone(tx, target.id)) ?? noSuchPhone(target.id);
      checkRevision(row, target);
      await deletePhone(tx, row.uid);
    });
    this.#cache.forget(target.id);
    this.#keys.forget((key) => key.phone === target.id);
  }

  async #edit<T>(
    tx: Transaction,
    old: PhoneRow,
    target: Target,
    edit: (phone: Phone) => T,
  ): Promise<{ row: PhoneRow; result: T }> {
    checkRevision(old, target);
    const phone = this.#cache.restore(old);
    const result = edit(phone);
    const row = { ...old, revision: phone.revision, state: phone.state };
    if (row.revision !== old.revision) await updatePhone(tx, row);
    return { row, result };
  }
}

function checkRevision({ revision }: PhoneRow, { accepts }: Target): void {
  if (accepts && !accepts(revision)) staleRevision(revision);
}
