import type { PhoneInput } from '../core/input/schemas.js';
import { Phone, type PhoneView } from '../core/phone.js';
import { NO_SETTINGS } from '../core/rules/settings.js';
import { LARGE, turn } from '../runtime/turns.js';
import { deletePhone, insertPhone, listPhones, lockPhone, type PhoneRow, updatePhone } from '../store/phones.js';
import type { Cache } from './cache.js';
import type { Context } from './context.js';
import { noSuchPhone, Refusal, staleRevision } from './errors.js';
import type { Keys } from './keys.js';
import { type Page, type PageRequest, readPage } from './page.js';
import { readAhead } from './read-ahead.js';

/** The phone that a change is meant for. */
export interface Target {
  id: string;
  /** Whether the client has seen this revision. Absent if any will do. */
  accepts?: (revision: number) => boolean;
  /** Whether the client forbids this revision. */
  refuses?: (revision: number) => boolean;
  /** How much the change brings with it. */
  bytes?: number;
}

export interface Changed<T> {
  revision: number;
  result: T;
}

const CLEARED: PhoneInput = { name: null, number: null, region: null, timeZone: null, device: null };

/** Reads phones, and changes each under a lock, so that concurrent changes all take effect. */
export class Phones {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #keys: Keys;

  constructor(context: Context, cache: Cache, keys: Keys) {
    this.#keys = keys;
    this.#context = context;
    this.#cache = cache;
  }

  /** For reading only: the instance is shared. */
  async get(id: string): Promise<Phone> {
    return (await this.#cache.settings(id)).phone;
  }

  list(request: PageRequest): Promise<Page<PhoneView>> {
    return readPage(request, {
      read: (after, limit) => listPhones(this.#context.store, after, limit),
      keyOf: (row) => row.id,
      show: (row) => this.#cache.restore(row).toJSON(),
    });
  }

  /** Creates a phone, or replaces its settings. */
  async put(target: Target, input: PhoneInput): Promise<Changed<Phone> & { created: boolean }> {
    const settings = { ...CLEARED, ...input };
    await readAhead(settings, async () => NO_SETTINGS);
    const { row, created } = await this.#store(target, (phone) => phone.configure(settings), true);
    return { revision: row.revision, result: this.#cache.restore(row), created };
  }

  /** Gives what `edit` returned, and the revision that it left. `input` is what it will read. */
  async change<T>(target: Target, input: unknown, edit: (phone: Phone) => T): Promise<Changed<T>> {
    await readAhead(input, async () => (await this.get(target.id)).info);
    const { row, result } = await this.#store(target, edit, false);
    return { revision: row.revision, result };
  }

  async copyStrategies(target: Target, from: string, names?: string[]): Promise<Changed<Phone>> {
    const source = from === target.id ? undefined : await this.#cache.settings(from);
    return this.change({ ...target, bytes: source?.stateLength }, undefined, (phone) =>
      phone.copyStrategies(source?.phone ?? phone, names),
    );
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

  async #store<T>(
    target: Target,
    edit: (phone: Phone) => T,
    mayCreate: boolean,
  ): Promise<{ row: PhoneRow; result: T; created: boolean }> {
    const { row, readSince, result, created } = await this.#context.store.transaction(async (tx) => {
      // Another replica may create the phone between the two statements.
      for (;;) {
        const old = await lockPhone(tx, target.id);
        const readSince = this.#cache.now();
        if (old) checkRevision(old, target);
        else if (!mayCreate) noSuchPhone(target.id);
        else if (target.accepts)
          throw new Refusal('changed-meanwhile', 'It does not exist. Drop If-Match to create it.');
        if (old && mayCreate && target.refuses?.(old.revision))
          throw new Refusal('changed-meanwhile', 'It exists already. Drop If-None-Match to replace its settings.');

        const isLarge = (old?.state.length ?? 0) + (target.bytes ?? 0) > LARGE;
        if (isLarge) await turn();
        const phone = old ? this.#cache.restore(old) : new Phone({ id: target.id }, this.#context);
        if (isLarge) await turn();
        const result = edit(phone);
        if (isLarge) await turn();
        const row = old
          ? phone.revision === old.revision
            ? old
            : await updatePhone(tx, old, phone.revision, phone.state)
          : await insertPhone(tx, target.id, phone.state);
        if (row) return { row, readSince, result, created: !old };
      }
    });
    if (row.state.length > LARGE) await turn();
    this.#cache.note(row, readSince);
    if (row.state.length > LARGE) await turn();
    return { row, result, created };
  }
}

function checkRevision({ revision }: PhoneRow, { accepts }: Target): void {
  if (accepts && !accepts(revision)) staleRevision(revision);
}
