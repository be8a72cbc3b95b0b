import type { Skipped } from '../contacts/collector.js';
import { merge } from '../contacts/merge.js';
import { readInThread } from '../contacts/read-in-thread.js';
import { searchFor } from '../contacts/search.js';
import { type Contact, readContact, uniqueGroups } from '../core/callers/contact.js';
import { ContactBook } from '../core/callers/contact-book.js';
import { InputError } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';
import type { ContactInput } from '../core/input/schemas.js';
import { inTurns } from '../runtime/turns.js';
import { type BookChange, changeBook, listContacts } from '../store/contacts.js';
import { lockPhone, type PhoneRow } from '../store/phones.js';
import type { Cache } from './cache.js';
import type { Context } from './context.js';
import { noSuch, noSuchContact } from './errors.js';
import type { Known } from './known.js';
import { type Page, type PageRequest, readPage } from './page.js';
import { readAhead } from './read-ahead.js';
import { type Admit, Uploads } from './uploads.js';

interface ImportOptions {
  mode?: 'merge' | 'replace';
  group?: string;
  encoding?: string;
  nameless?: boolean;
}

export interface ImportReport {
  imported: number;
  withoutNumber: number;
  skipped: Skipped[];
  notes?: string[];
}

const NAMED_SPAM =
  'Entries with a name count as contacts, and get their exceptions. Import a block list with nameless=true.';

/** The books of phones and policies, by their keys in the store. */
export class AddressBooks {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #uploads = new Uploads();
  #lastImport: Promise<unknown> = Promise.resolve();

  constructor(context: Context, cache: Cache) {
    this.#context = context;
    this.#cache = cache;
  }

  async list(key: string, { q = '', ...request }: PageRequest & { q?: string }): Promise<Page<Contact>> {
    const { uid, ruleset } = await this.#cache.settings(key);
    const isFound = searchFor(q, ruleset.info);
    return readPage(request, {
      read: async (after, limit) => (await listContacts(this.#context.store, uid, after, limit)).rows,
      keyOf: (contact) => contact.id,
      show: (contact) => (isFound(contact) ? contact : undefined),
    });
  }

  async get(key: string, contactId: string): Promise<Contact> {
    return (await this.#cache.current(key)).book.get(contactId) ?? noSuchContact(contactId);
  }

  async put(key: string, contactId: string, input: ContactInput): Promise<{ contact: Contact; created: boolean }> {
    await readAhead(input, async () => (await this.#cache.settings(key)).ruleset.info);
    const { before, after, change } = await this.#change(key, ({ ruleset, book }) => {
      const contact = readContact(contactId, input, ruleset.info);
      checkRoom(book, [contact]);
      return { put: [contact], contact, created: !book.get(contactId) };
    });
    this.#cache.editBook(before, after, change);
    return change;
  }

  async delete(key: string, contactId: string): Promise<void> {
    const { before, after, change } = await this.#change(key, ({ book }) => ({
      remove: (book.get(contactId) ?? noSuchContact(contactId)).id,
    }));
    this.#cache.editBook(before, after, change);
  }

  /** Imports run one at a time, which bounds the memory that they take. */
  import(key: string, receive: (admit: Admit) => Promise<Buffer>, options: ImportOptions): Promise<ImportReport> {
    return this.#uploads.during(key, async (admit) => {
      // An upload takes minutes, in which the id may pass to another phone.
      const { uid } = await this.#cache.settings(key);
      const file = await receive(admit);
      const report = this.#lastImport.then(() => this.#import(key, uid, file, options));
      this.#lastImport = report.then(
        () => {},
        () => {},
      );
      return report;
    });
  }

  async #import(
    key: string,
    uid: number,
    file: Buffer,
    { mode, group, ...options }: ImportOptions,
  ): Promise<ImportReport> {
    const home = (await this.#cache.current(key)).ruleset.info;
    const { entries, withoutNumber, skipped, notes } = await readInThread({ file, home, ...options });
    if (/spam|scam|block|black|junk|robo/i.test(group ?? '') && entries.some(({ name }) => name))
      notes.push(NAMED_SPAM);
    if (group) {
      await inTurns(entries, (entry) => {
        entry.groups = uniqueGroups([...entry.groups, group]);
      });
    }

    const clear = mode === 'replace';
    await this.#change(key, async (known) => {
      if (known.uid !== uid) noSuch(key);
      const book = clear ? new ContactBook() : known.book;
      const put = await merge(book, entries);
      checkRoom(book, put);
      return { clear, put };
    });
    // So that the next call need not wait for the book. The import stands even if this fails.
    await this.#cache.current(key).catch(() => {});
    return { imported: entries.length, withoutNumber, skipped, ...(notes.length > 0 && { notes }) };
  }

  async #change<Change extends BookChange>(
    key: string,
    plan: (known: Known) => Change | Promise<Change>,
  ): Promise<{ before: PhoneRow; after: PhoneRow; change: Change }> {
    // Planned before the lock, to keep it short, and again only if the book has changed meanwhile.
    const seen = await this.#cache.current(key);
    const { stamp } = seen.bookVersion;
    const planned = await plan(seen);
    return this.#context.store.transaction(async (tx) => {
      const before = (await lockPhone(tx, key)) ?? noSuch(key);
      const change = before.bookStamp === stamp ? planned : await plan(await this.#cache.current(key));
      // An import that adds nothing must not make every replica read the book again.
      const after = change.remove || change.put?.length ? await changeBook(tx, before, change) : before;
      return { before, after, change };
    });
  }
}

function checkRoom(book: ContactBook, put: Contact[]): void {
  let { size, numberCount } = book;
  for (const contact of put) {
    const old = book.get(contact.id);
    size += old ? 0 : 1;
    numberCount += contact.numbers.length - (old?.numbers.length ?? 0);
  }
  if (size <= LIMITS.contacts && numberCount <= LIMITS.bookNumbers) return;
  throw new InputError(
    `That makes ${size} contacts with ${numberCount} numbers. A book holds at most ${LIMITS.contacts} contacts with ${LIMITS.bookNumbers} numbers in all.`,
  );
}
