import { LRUCache } from 'lru-cache';
import { Phone } from '../core/phone.js';
import { Policy } from '../core/policy.js';
import type { Ruleset } from '../core/ruleset.js';
import { LARGE, turn } from '../runtime/turns.js';
import type { BookChange } from '../store/contacts.js';
import { findPhone, type PhoneRow } from '../store/phones.js';
import { idOf, isPolicyKey, policyKey } from '../store/policies.js';
import type { Context } from './context.js';
import { noSuch } from './errors.js';
import type { History } from './history.js';
import { Known, moment } from './known.js';

export const policiesOf = (ruleset: Ruleset): string[] => (ruleset instanceof Phone ? ruleset.policies : []);

/**
 * The phones and policies that this process has seen, by their keys in the store.
 * It saves work while the database is up, and answers calls while it is down.
 */
export class Cache {
  readonly #context: Context;
  readonly #history: History;
  readonly #known: LRUCache<string, Known>;
  // However full the cache, a policy is in memory once, and for as long as a phone there includes it.
  readonly #policies = new Map<string, WeakRef<Known>>();

  constructor(context: Context, history: History) {
    this.#context = context;
    this.#history = history;
    this.#known = new LRUCache({
      maxSize: Math.ceil(context.cacheMegabytes * 2 ** 20),
      dispose: (_known, _key, reason) => reason === 'evict' && context.metrics.evictions.inc({ cache: 'phones' }),
    });
    context.metrics.watchCache(() => this.#known.calculatedSize);
  }

  /** May be out of date. */
  lastSeen<T extends Ruleset>(key: string): Known<T> | undefined {
    return (this.#known.get(key) ?? this.#policies.get(key)?.deref()) as Known<T> | undefined;
  }

  /** It and its policies as they were last seen, or undefined if one is not at hand. It holds on to them from then on. */
  withPolicies(known: Known): Known[] | undefined {
    const included = policiesOf(known.ruleset).map((id) => this.lastSeen(policyKey(id)));
    if (!included.every((each) => each !== undefined)) return undefined;
    if (included.length + known.included.length > 0) known.included = included;
    return [known, ...included];
  }

  forget(key: string): void {
    this.#known.delete(key);
  }

  /** Its settings and its policies' as they are stored now. Books follow in the background, for an outage. */
  settings<T extends Ruleset>(key: string): Promise<Known<T>> {
    return this.#readAll(key, false) as Promise<Known<T>>;
  }

  /** The same, and their books too. It is shared and moves on, so use it before the next wait. */
  current<T extends Ruleset>(key: string): Promise<Known<T>> {
    return this.#readAll(key, true) as Promise<Known<T>>;
  }

  /** Those of the policies that exist. Their books follow in the background. */
  async policies(ids: string[], books: Promise<void>[] = []): Promise<Map<string, Known>> {
    const found = await Promise.all([...new Set(ids)].map((id) => this.#read(policyKey(id), books)));
    return new Map(found.flatMap((known) => (known ? [[idOf(known.key), known]] : [])));
  }

  /** Takes note of a row that has just been read or stored, and adds to `books` if its book must be read. */
  note(row: PhoneRow, readSince: number, books: Promise<void>[] = [], seen = this.lastSeen(row.id)): Known {
    const known = seen?.uid === row.uid ? seen : new Known(row, this.#restore);
    known.noteSettings(row, readSince);
    const book = known.loadBook(this.#context.store, row, readSince)?.then(() => this.#weigh(known));
    // Whoever waits for it hears of an error.
    book?.catch(() => {});
    if (book) books.push(book);
    if (isPolicyKey(row.id)) this.#policies.set(row.id, new WeakRef(known));
    this.#keep(known);
    this.withPolicies(known);
    return known;
  }

  /** Applies a small change that has just been stored, to spare reading a whole book again. */
  editBook(before: PhoneRow, after: PhoneRow, { remove, put = [] }: BookChange): void {
    const known = this.lastSeen(before.id);
    if (known?.bookVersion.stamp !== before.bookStamp) return;
    const touched = [...put, ...[remove, ...put.map(({ id }) => id)].map((id) => known.book.get(id ?? ''))];
    // Then the next call reads it again, which is done in turns.
    if (touched.some((contact) => contact?.numbers.some((number) => known.book.isCrowded(number)))) return;
    if (remove) known.book.delete(remove);
    for (const contact of put) known.book.put(contact);
    known.noteBook(after, moment(), known.book);
    this.#weigh(known);
  }

  readonly #restore = ({ id, uid, revision, state }: PhoneRow, known: Known): Ruleset => {
    const book = { find: (number: string) => known.book.find(number) };
    if (isPolicyKey(id)) return Policy.restore(idOf(id), revision, state, { ...this.#context, memory: book });
    return Phone.restore(id, revision, state, {
      ...this.#context,
      memory: this.#history.memoryOf(uid, book),
      policies: (policy) => this.lastSeen<Policy>(policyKey(policy))?.ruleset,
    });
  };

  async #readAll(key: string, withBooks: boolean, triesLeft = 5): Promise<Known> {
    const books: Promise<void>[] = [];
    const known = (await this.#read(key, books)) ?? noSuch(key);
    const found = await this.policies(policiesOf(known.ruleset), books);
    if (withBooks) await Promise.all(books);
    const all = policiesOf(known.ruleset).every((id) => found.has(id)) && this.withPolicies(known);
    if (all && (!withBooks || all.every(({ hasBook }) => hasBook))) return known;
    // Its list of policies has changed meanwhile.
    if (triesLeft === 0) throw new Error(`A policy of the phone ${key} is missing from the database.`);
    return this.#readAll(key, withBooks, triesLeft - 1);
  }

  async #read(key: string, books: Promise<void>[]): Promise<Known | undefined> {
    const [readSince, seen] = [moment(), this.lastSeen(key)];
    const row = await findPhone(this.#context.store, key, seen?.version.stamp);
    if (!row) return void this.forget(key);
    if (row.state.length > LARGE) await turn(key);
    // A row comes without its state only if `seen` had it.
    return this.note(row, readSince, books, row.state === '' ? seen : undefined);
  }

  #weigh(known: Known): void {
    if (this.#known.peek(known.key) === known) this.#keep(known);
  }

  #keep(known: Known): void {
    // The cache weighs an entry only as it comes in. One that is too large for it would be loaded for every call.
    this.#known.delete(known.key);
    this.#known.set(known.key, known, { size: Math.ceil(Math.min(known.bytes, this.#known.maxSize / 2)) });
  }
}

/** Whether showing it, or deciding its call, should wait for a turn. */
export const isLarge = ({ stateLength, included }: Known): boolean =>
  included.reduce((sum, policy) => sum + policy.stateLength, stateLength) > LARGE;
