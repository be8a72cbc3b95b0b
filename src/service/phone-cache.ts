import { setImmediate as nextTurn } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { ContactBook } from '../core/callers/contact-book.js';
import { Phone } from '../core/phone.js';
import { type BookChange, listContacts } from '../store/contacts.js';
import { findPhone, type PhoneRow, type Stamp } from '../store/phones.js';
import type { Context } from './context.js';
import { noSuchPhone } from './errors.js';
import type { History } from './history.js';

const MAX_BYTES = 192 * 1_024 * 1_024;
const CONTACTS_PER_READ = 1_000;

/** A phone ready for calls. The book has a revision of its own, so that a change of settings does not reload it. */
export interface Known extends PhoneRow {
  phone: Phone;
  book: ContactBook;
  /** False while `book` is an empty stand-in for one that has never been read. */
  hasBook: boolean;
}

export const isCurrent = (known: Known, stamp: Stamp): boolean =>
  known.uid === stamp.uid && known.revision === stamp.revision && known.bookRevision === stamp.bookRevision;

/** The phones that this process has seen. It saves work while the database is up, and answers calls while it is down. */
export class PhoneCache {
  readonly #context: Context;
  readonly #history: History;
  readonly #known: LRUCache<string, Known>;
  readonly #loading = new Map<string, Promise<ContactBook>>();

  constructor(context: Context, history: History) {
    this.#context = context;
    this.#history = history;
    this.#known = new LRUCache({
      maxSize: MAX_BYTES,
      // A rough guess at the heap that an entry takes.
      sizeCalculation: ({ state, book }) =>
        Math.min(4_000 + 10 * state.length + 300 * book.numberCount + 2 * book.textLength, MAX_BYTES / 2),
      dispose: (_known, _id, reason) => reason === 'evict' && context.metrics.evictions.inc({ cache: 'phones' }),
    });
  }

  /** May be out of date. */
  lastSeen(id: string): Known | undefined {
    return this.#known.get(id);
  }

  forget(id: string): void {
    this.#known.delete(id);
  }

  /** A copy that is the caller's to change. */
  restore({ id, uid, revision, state }: PhoneRow, book: ContactBook = new ContactBook()): Phone {
    return Phone.restore(id, revision, state, { ...this.#context, memory: this.#history.memoryOf(uid, book) });
  }

  async row(id: string): Promise<PhoneRow> {
    const row = await findPhone(this.#context.store, id);
    if (!row) this.forget(id);
    return row ?? noSuchPhone(id);
  }

  /** Takes note of a phone's settings. Its book follows in the background, to be at hand in an outage. */
  remember(row: PhoneRow): Phone {
    const known = this.#withSettings(row);
    // The next call tries again, and reports the error.
    if (known.bookRevision !== row.bookRevision) this.load(row).catch(() => {});
    return known.phone;
  }

  /** The phone and its book as they are stored now. */
  async current(id: string): Promise<Known> {
    return this.load(await this.row(id));
  }

  /** The phone and its book, at least as new as the row. */
  async load(row: PhoneRow): Promise<Known> {
    const known = this.#withSettings(row);
    if (known.bookRevision === row.bookRevision) return known;

    const key = `${row.uid} ${row.bookRevision}`;
    const loading = this.#loading.get(key) ?? this.#readBook(row).finally(() => this.#loading.delete(key));
    this.#loading.set(key, loading);
    const book = await loading;
    const loaded = { ...row, book, hasBook: true, phone: this.restore(row, book) };
    // The settings may have changed while the book was read.
    const latest = this.lastSeen(row.id);
    if (latest?.uid === row.uid && latest.bookRevision < row.bookRevision) {
      this.#known.set(row.id, loaded);
      this.#withSettings(latest);
    }
    return loaded;
  }

  /** Applies a small change that has just been stored, to spare reading a whole book again. */
  editBook(before: PhoneRow, { remove, put = [] }: BookChange): void {
    const known = this.lastSeen(before.id);
    if (known?.uid !== before.uid || known.bookRevision !== before.bookRevision) return;
    if (remove) known.book.delete(remove);
    for (const contact of put) known.book.put(contact);
    this.#known.set(before.id, { ...known, bookRevision: before.bookRevision + 1 });
  }

  #withSettings(row: PhoneRow): Known {
    const seen = this.lastSeen(row.id);
    const old = seen?.uid === row.uid ? seen : undefined;
    if (old?.revision === row.revision) return old;
    const { book = new ContactBook(), bookRevision = 0, hasBook = row.bookRevision === 0 } = old ?? {};
    const known: Known = { ...row, book, bookRevision, hasBook, phone: this.restore(row, book) };
    // A slow read must not undo a later change.
    if (!old || old.revision < row.revision) this.#known.set(row.id, known);
    return known;
  }

  /** Reads in pages, so that other calls are answered in between. */
  async #readBook(row: PhoneRow, triesLeft = 2): Promise<ContactBook> {
    const book = new ContactBook();
    let after: string | undefined = '';
    while (after !== undefined) {
      const page = await listContacts(this.#context.store, row.uid, after, CONTACTS_PER_READ);
      for (const contact of page) book.put(contact);
      after = page[CONTACTS_PER_READ - 1]?.id;
      await nextTurn();
    }
    if (book.size < CONTACTS_PER_READ || triesLeft === 0) return book;
    // Pages from before and after an import must not be mixed.
    const now = await findPhone(this.#context.store, row.id);
    return now?.uid === row.uid && now.bookRevision !== row.bookRevision ? this.#readBook(now, triesLeft - 1) : book;
  }
}
