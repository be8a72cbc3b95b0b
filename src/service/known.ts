import { ContactBook } from '../core/callers/contact-book.js';
import type { Ruleset } from '../core/ruleset.js';
import { inTurns } from '../runtime/turns.js';
import { listContacts } from '../store/contacts.js';
import type { Belief } from '../store/lookups.js';
import { findPhone, type PhoneRow } from '../store/phones.js';
import type { Sql } from '../store/store.js';

const CONTACTS_PER_READ = 1_000;

interface Version {
  stamp: string;
  revision: number;
  /** When it was noted, by `moment`. */
  noted: number;
}

const NEVER_READ: Version = { stamp: '', revision: -1, noted: 0 };

let moments = 0;

/** Tells which of two things happened first in this process. Take one before reading a row. */
export const moment = (): number => ++moments;

/**
 * A slow read must not undo a later change. But a database that was restored has gone back for good, so a read that
 * began after we last heard is believed, whatever its revision.
 */
function after(old: Version, stamp: string, revision: number, readSince: number): Version | undefined {
  const isNews = stamp !== old.stamp && (revision > old.revision || readSince > old.noted);
  return isNews ? { stamp, revision, noted: moment() } : undefined;
}

/** A phone or a policy as it was last seen. Its book has a version of its own, so that a toggle does not reload it. */
export class Known<T extends Ruleset = Ruleset> {
  readonly key: string;
  readonly uid: number;
  ruleset: T;
  version: Version;
  stateLength: number;
  book = new ContactBook();
  bookVersion = NEVER_READ;
  /** Both versions, as each call checks them. */
  belief: Belief = ['', ''];
  /** Of the book that is stored, which may not have been read yet. */
  storedBookStamp = '';
  /** Keeps its policies in memory for as long as it is there itself. */
  included: readonly Known[] = [];
  readonly #restore: (row: PhoneRow, known: Known) => T;
  /** The books that are being read, by their stamps. */
  readonly #loading = new Map<string, Promise<void>>();

  constructor(row: PhoneRow, restore: (row: PhoneRow, known: Known) => T) {
    this.key = row.id;
    this.uid = row.uid;
    this.#restore = restore;
    this.ruleset = restore(row, this);
    this.version = { stamp: row.stamp, revision: row.revision, noted: moment() };
    this.stateLength = row.state.length;
    this.#believe();
  }

  get hasBook(): boolean {
    return this.bookVersion !== NEVER_READ;
  }

  /** For whoever needs no book. */
  get settingsBelief(): Belief {
    return [this.key, `${this.version.stamp} ${this.storedBookStamp}`];
  }

  /** The heap that it takes, as fitted by `npm run bench -- cache`. */
  get bytes(): number {
    return 4_000 + 8 * this.stateLength + 200 * this.book.size + 80 * this.book.numberCount + 2 * this.book.textLength;
  }

  noteSettings(row: PhoneRow, readSince: number): void {
    const version = row.state === '' ? undefined : after(this.version, row.stamp, row.revision, readSince);
    if (version)
      Object.assign(this, { version, ruleset: this.#restore(row, this), stateLength: row.state.length }).#believe();
  }

  noteBook(row: PhoneRow, readSince: number, book: ContactBook): void {
    const bookVersion = after(this.bookVersion, row.bookStamp, row.bookRevision, readSince);
    if (bookVersion) Object.assign(this, { bookVersion, book }).#believe();
  }

  /** Undefined if it has the row's book already. */
  loadBook(sql: Sql, row: PhoneRow, readSince: number): Promise<void> | undefined {
    this.storedBookStamp = row.bookStamp;
    if (row.bookRevision === 0) this.noteBook(row, readSince, new ContactBook());
    if (this.bookVersion.stamp === row.bookStamp) return undefined;
    const loading =
      this.#loading.get(row.bookStamp) ??
      this.#readBook(sql, row, readSince).finally(() => this.#loading.delete(row.bookStamp));
    this.#loading.set(row.bookStamp, loading);
    return loading;
  }

  #believe(): void {
    this.belief = [this.key, [this.version.stamp, this.bookVersion.stamp].join(' ')];
  }

  /** Reads in chunks, so that other calls are answered in between. */
  async #readBook(sql: Sql, row: PhoneRow, readSince: number, triesLeft = 2): Promise<void> {
    const book = new ContactBook();
    let chunks = 0;
    for (let last: string | undefined = ''; last !== undefined; chunks++) {
      const { rows, isLast } = await listContacts(sql, row.uid, last, CONTACTS_PER_READ);
      await inTurns(rows, (contact) => book.put(contact), this.key);
      last = isLast ? undefined : rows.at(-1)?.id;
    }
    await inTurns(book.settle(), () => {}, this.key);
    // Chunks from before and after an import must not be mixed.
    const now = chunks > 1 && triesLeft > 0 ? await findPhone(sql, row.id, this.version.stamp) : undefined;
    if (now?.uid === row.uid && now.bookStamp !== row.bookStamp)
      return this.#readBook(sql, now, readSince, triesLeft - 1);
    this.noteBook(row, readSince, book);
  }
}
