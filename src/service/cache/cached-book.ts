import { type Book, ContactBook, type RangeListing } from '../../core/callers/contact-book.js';
import type { Listing } from '../../core/callers/listing.js';
import { OneAtATime } from '../../runtime/one-at-a-time.js';
import { inTurns } from '../../runtime/turns.js';
import { type BookVersion, bookChangesSince, type ChangedContact } from '../../store/book-changes.js';
import { listContacts, toContact } from '../../store/contacts.js';
import { findHead, type PhoneHead } from '../../store/phones.js';
import { type Store, StoreUnavailable } from '../../store/store.js';

const MAX_WHOLE_READS = 5;

/**
 * This process's copy of one address book. Unlike a snapshot it is changed in place, because copying 50,000 contacts
 * for each edit would take 180 ms. Only `#load` changes it, and only one of those runs at a time.
 */
export class CachedBook implements Book {
  readonly #store: Store;
  readonly #storedId: string;
  readonly #uid: number;
  readonly #onChange: () => void;
  #contacts = new ContactBook();
  /** The version that the copy has. Undefined until it is first loaded. */
  #version: BookVersion | undefined;
  /** The version that the database was last seen to have. */
  #storedVersion: BookVersion;
  /** The load that will bring the copy up to `#storedVersion`, if it needs one. */
  #loading: Promise<boolean> | undefined;

  // The map of running loads is shared, because a cache may hold 100,000 books.
  static readonly #loads = new OneAtATime((book: CachedBook) => book.#load());

  constructor(store: Store, head: PhoneHead, onChange: () => void) {
    this.#store = store;
    this.#storedId = head.storedId;
    this.#uid = head.uid;
    this.#onChange = onChange;
    this.#storedVersion = versionOf(head);
    // A book that has never been changed is empty, so there is nothing to load.
    if (head.bookRevision === 0) this.#version = this.#storedVersion;
  }

  get stamp(): string | undefined {
    return this.#version?.bookStamp;
  }

  /** For reading only. Later loads change or replace it. */
  get contacts(): ContactBook {
    return this.#contacts;
  }

  find(number: string): Listing | undefined {
    return this.#contacts.find(number);
  }

  findRanges(number: string): readonly RangeListing[] {
    return this.#contacts.findRanges(number);
  }

  /** Until the book is loaded, it may have any group. */
  hasGroup(group: string): boolean {
    return this.#version === undefined || this.#contacts.hasGroup(group);
  }

  /** Takes the phone's row as it has just been read, and starts a load if the copy differs from it. */
  reloadIfOutdated(head: PhoneHead): void {
    this.#storedVersion = versionOf(head);
    this.#loading = head.bookStamp === this.stamp ? undefined : CachedBook.#loads.load(this);
    // Nobody may be waiting for this load. Whoever is gets its error from `whenLoaded`.
    this.#loading?.catch(() => {});
  }

  /** Waits for the load that `reloadIfOutdated` started. False if the phone or policy has been deleted meanwhile. */
  async whenLoaded(): Promise<boolean> {
    return (await this.#loading) ?? true;
  }

  /** Applies the logged changes to the copy. If the log does not reach back far enough, reads the whole book. */
  async #load(): Promise<boolean> {
    let contacts = this.#contacts;
    let version = this.#version;
    if (!version) {
      version = this.#storedVersion;
      contacts = await this.#readWhole();
      // A first load seldom meets a change, and PostgreSQL takes far less time over the stamp than over the log.
      const head = await findHead(this.#store, this.#storedId);
      if (head?.uid === this.#uid && head.bookStamp === version.bookStamp) return this.#finish(contacts, [], version);
    }

    // A whole book is read in many statements, and may be changed between them. So it too is brought up to date.
    for (let wholeReads = 0; wholeReads < MAX_WHOLE_READS; wholeReads++) {
      const changes = await bookChangesSince(this.#store, { uid: this.#uid, storedId: this.#storedId }, version);
      if (!changes) return false;
      if (changes.contacts) return this.#finish(contacts, changes.contacts, changes.version);
      version = changes.version;
      contacts = await this.#readWhole();
    }
    throw new StoreUnavailable('an address book is being replaced faster than it can be read');
  }

  async #readWhole(): Promise<ContactBook> {
    const contacts = new ContactBook();
    for await (const rows of listContacts(this.#store, this.#uid))
      await inTurns(this.#storedId, rows, (row) => contacts.put(toContact(row)));
    return contacts;
  }

  /** Applies the changes, and makes the result this process's copy. */
  async #finish(contacts: ContactBook, changed: ChangedContact[], version: BookVersion): Promise<true> {
    await inTurns(this.#storedId, changed, ({ id, entry }) => {
      if (entry === null) contacts.delete(id);
      else contacts.put(toContact({ id, entry }));
    });
    await inTurns(this.#storedId, contacts.combineSharedNumbers());
    this.#contacts = contacts;
    this.#version = version;
    this.#onChange();
    return true;
  }
}

// A copy, so that the book does not keep the phone's whole row in memory.
const versionOf = ({ bookRevision, bookStamp }: PhoneHead): BookVersion => ({ bookRevision, bookStamp });
