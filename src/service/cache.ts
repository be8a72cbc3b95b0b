import { LRUCache } from 'lru-cache';
import { ContactBook } from '../core/callers/contact-book.js';
import { Phone } from '../core/phone.js';
import { inTurns, LARGE, turn } from '../runtime/turns.js';
import { type BookChange, listContacts } from '../store/contacts.js';
import { findPhone, type PhoneRow } from '../store/phones.js';
import type { Context } from './context.js';
import { noSuchPhone } from './errors.js';
import type { History } from './history.js';

const CONTACTS_PER_READ = 1_000;

interface Version {
  stamp: string;
  revision: number;
  /** When it was noted, in the cache's own count. */
  noted: number;
}

const NEVER_READ: Version = { stamp: '', revision: -1, noted: 0 };

/** A phone ready for calls. Its book has a version of its own, so that a change of settings does not reload it. */
export class Known {
  readonly id: string;
  readonly uid: number;
  phone: Phone;
  version = NEVER_READ;
  stateLength = 0;
  book = new ContactBook();
  bookVersion = NEVER_READ;
  /** The books that are being read, by their stamps. */
  readonly loading = new Map<string, Promise<void>>();

  constructor({ id, uid }: PhoneRow, restore: (known: Known) => Phone) {
    this.id = id;
    this.uid = uid;
    this.phone = restore(this);
  }

  get hasBook(): boolean {
    return this.bookVersion !== NEVER_READ;
  }

  /** The heap that it takes, as fitted by `npm run bench -- cache`. */
  get bytes(): number {
    return 4_000 + 8 * this.stateLength + 200 * this.book.size + 80 * this.book.numberCount + 2 * this.book.textLength;
  }
}

/**
 * A slow read must not undo a later change. But a database that was restored has gone back for good, so a read that
 * began after we last heard is believed, whatever its revision.
 */
const supersedes = (revision: number, readSince: number, old: Version): boolean =>
  revision > old.revision || readSince > old.noted;

/** The phones that this process has seen. It saves work while the database is up, and answers calls while it is down. */
export class Cache {
  readonly #context: Context;
  readonly #history: History;
  readonly #known: LRUCache<string, Known>;
  #count = 0;

  constructor(context: Context, history: History) {
    this.#context = context;
    this.#history = history;
    this.#known = new LRUCache({
      maxSize: Math.ceil(context.cacheMegabytes * 2 ** 20),
      dispose: (_known, _id, reason) => reason === 'evict' && context.metrics.evictions.inc({ cache: 'phones' }),
    });
    context.metrics.watchCache(() => this.#known.calculatedSize);
  }

  /** Take this before reading a row, for `note`. */
  now(): number {
    return ++this.#count;
  }

  /** May be out of date. */
  lastSeen(id: string): Known | undefined {
    return this.#known.get(id);
  }

  forget(id: string): void {
    this.#known.delete(id);
  }

  /** A copy that is the caller's to change. It knows no callers. */
  restore({ id, revision, state }: PhoneRow): Phone {
    return Phone.restore(id, revision, state, this.#context);
  }

  /** The phone's settings as they are stored now. Its book follows in the background, to be at hand in an outage. */
  async settings(id: string): Promise<Known> {
    return (await this.#read(id)).known;
  }

  /** The phone and its book as they are stored now. */
  async current(id: string): Promise<Known> {
    const { known, book } = await this.#read(id);
    await book;
    return known;
  }

  /** Takes note of a row that has just been read or stored. */
  note(row: PhoneRow, readSince: number, seen = this.lastSeen(row.id)): { known: Known; book?: Promise<void> } {
    const restore = (known: Known): Phone => {
      const memory = this.#history.memoryOf(row.uid, { find: (number) => known.book.find(number) });
      return Phone.restore(row.id, row.revision, row.state, { ...this.#context, memory });
    };
    const known = seen?.uid === row.uid ? seen : new Known(row, restore);
    if (row.state !== '' && known.version.stamp !== row.stamp && supersedes(row.revision, readSince, known.version)) {
      if (known === seen) known.phone = restore(known);
      known.version = { stamp: row.stamp, revision: row.revision, noted: this.now() };
      known.stateLength = row.state.length;
      this.#keep(known);
    }
    if (row.bookRevision === 0) this.#noteBook(known, row, readSince, new ContactBook());
    if (known.bookVersion.stamp === row.bookStamp) return { known };

    const { loading } = known;
    const book =
      loading.get(row.bookStamp) ?? this.#loadBook(known, row, readSince).finally(() => loading.delete(row.bookStamp));
    loading.set(row.bookStamp, book);
    // Whoever needs it hears of the error.
    book.catch(() => {});
    return { known, book };
  }

  /** Applies a small change that has just been stored, to spare reading a whole book again. */
  editBook(before: PhoneRow, after: PhoneRow, { remove, put = [] }: BookChange): void {
    const known = this.lastSeen(before.id);
    if (known?.bookVersion.stamp !== before.bookStamp) return;
    if (remove) known.book.delete(remove);
    for (const contact of put) known.book.put(contact);
    this.#noteBook(known, after, this.now(), known.book);
  }

  async #read(id: string): Promise<{ known: Known; book?: Promise<void> }> {
    const [readSince, seen] = [this.now(), this.lastSeen(id)];
    const row = await findPhone(this.#context.store, id, seen?.version.stamp);
    if (!row) this.forget(id);
    if (row && Math.max(row.state.length, seen?.stateLength ?? 0) > LARGE) await turn();
    const latest = this.lastSeen(id);
    // A row comes without its state only if `seen` had it.
    return this.note(row ?? noSuchPhone(id), readSince, row?.state === '' ? seen : latest);
  }

  #noteBook(known: Known, row: PhoneRow, readSince: number, book: ContactBook): void {
    if (known.bookVersion.stamp === row.bookStamp || !supersedes(row.bookRevision, readSince, known.bookVersion))
      return;
    known.book = book;
    known.bookVersion = { stamp: row.bookStamp, revision: row.bookRevision, noted: this.now() };
    if (this.#known.peek(known.id) === known) this.#keep(known);
  }

  #keep(known: Known): void {
    // The cache weighs an entry only as it comes in. One that is too large for it would be loaded for every call.
    this.#known.delete(known.id);
    this.#known.set(known.id, known, { size: Math.ceil(Math.min(known.bytes, this.#known.maxSize / 2)) });
  }

  /** Reads in chunks, so that other calls are answered in between. */
  async #loadBook(known: Known, row: PhoneRow, readSince: number, triesLeft = 2): Promise<void> {
    const { store } = this.#context;
    const book = new ContactBook();
    for (let after: string | undefined = ''; after !== undefined; ) {
      const chunk = await listContacts(store, row.uid, after, CONTACTS_PER_READ);
      await inTurns(chunk, (contact) => book.put(contact));
      after = chunk.at(-1)?.id;
    }
    // Chunks from before and after an import must not be mixed.
    const now = triesLeft > 0 ? await findPhone(store, row.id, known.version.stamp) : undefined;
    if (now?.uid === row.uid && now.bookStamp !== row.bookStamp)
      return this.#loadBook(known, now, readSince, triesLeft - 1);
    this.#noteBook(known, row, readSince, book);
  }
}
