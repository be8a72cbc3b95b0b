import { items } from '../input/errors.js';
import { ContactInput } from '../input/schemas.js';
import { validate } from '../input/validate.js';
import { isRange } from '../numbers/entries.js';
import { NumberReader } from '../numbers/number-reader.js';
import type { Home } from '../numbers/regions.js';
import { type Contact, fold, readContact } from './contact.js';
import { type Listing, listingInSteps, listingOf, toListing } from './listing.js';

const FEW_GROUPS = 4;
/** Combining more entries than this for one number would hold up a call. */
const MANY_HOLDERS = 100;

/** All that a phone asks of an address book. */
export interface Book {
  find(number: string): Listing | undefined;
  /** The ranges that hold this number. A book without this has none. */
  findRanges?(number: string): readonly RangeListing[];
  /** Whether any entry is in a group, which is given in lower case. Without this, no group is warned of as unknown. */
  hasGroup?(group: string): boolean;
}

export interface RangeListing {
  /** The range without its star. */
  start: string;
  listing: Listing;
}

const NO_RANGES: readonly RangeListing[] = [];

export function readBook(contacts: ContactInput[] | undefined, home: Home): ContactBook {
  const book = new ContactBook();
  const reader = new NumberReader(home);
  items('contacts', contacts, (contact) => {
    validate(ContactInput, contact);
    // Where entries share a number, the first id gives the name.
    book.put(readContact(String(book.size).padStart(8, '0'), contact, reader));
  });
  return book;
}

interface SharedNumber {
  holders: Set<Contact>;
  /** The holders combined, once a call has asked. */
  listing?: Listing;
}

// The holders are sorted, so that every replica picks the same name.
const inOrder = ({ holders }: SharedNumber): Contact[] => [...holders].sort((a, b) => (a.id < b.id ? -1 : 1));

/** An address book indexed by number, so that a lookup costs the same at any size. */
export class ContactBook implements Book {
  readonly #byId = new Map<string, Contact>();
  // Nearly every number has one holder, which then needs no list around it.
  readonly #byNumber = new Map<string, Contact | SharedNumber>();
  /** The numbers with many holders whose listing has not been made since they last changed. */
  readonly #uncombined = new Set<SharedNumber>();
  /** How many entries each group has, by its name in lower case. */
  readonly #groupSizes = new Map<string, number>();
  #rangeCount = 0;
  #numberCount = 0;
  #textLength = 0;

  get size(): number {
    return this.#byId.size;
  }

  get numberCount(): number {
    return this.#numberCount;
  }

  /** The characters in all names and groups. */
  get textLength(): number {
    return this.#textLength;
  }

  get(id: string): Contact | undefined {
    return this.#byId.get(id);
  }

  all(): Iterable<Contact> {
    return this.#byId.values();
  }

  put(contact: Contact): void {
    this.delete(contact.id);
    this.#byId.set(contact.id, contact);
    this.#count(contact, 1);
    for (const number of contact.numbers) this.#addHolder(number, contact);
  }

  delete(id: string): void {
    const contact = this.#byId.get(id);
    if (!contact) return;
    this.#byId.delete(id);
    this.#count(contact, -1);
    for (const number of contact.numbers) this.#removeHolder(number, contact);
  }

  find(number: string): Listing | undefined {
    const held = this.#byNumber.get(number);
    if (!held) return undefined;
    if (!('holders' in held)) return held.groups.length > FEW_GROUPS ? toListing([held]) : listingOf(held);
    held.listing ??= toListing(inOrder(held));
    return held.listing;
  }

  /** A range is kept under its text, such as +33162*. So this takes one look for each digit, however many there are. */
  findRanges(number: string): readonly RangeListing[] {
    if (this.#rangeCount === 0 || !/^\+\d+$/.test(number)) return NO_RANGES;
    const ranges: RangeListing[] = [];
    for (let length = number.length; length > 1; length--) {
      const start = number.slice(0, length);
      const listing = this.find(`${start}*`);
      if (listing) ranges.push({ start, listing });
    }
    return ranges;
  }

  hasGroup(group: string): boolean {
    return this.#groupSizes.has(group);
  }

  /** Makes the listings of numbers that many entries share, in small steps, so that no call has to. */
  *combineSharedNumbers(): Generator<void> {
    for (const shared of this.#uncombined) {
      this.#uncombined.delete(shared);
      shared.listing ??= yield* listingInSteps(inOrder(shared));
    }
  }

  #addHolder(number: string, contact: Contact): void {
    const held = this.#byNumber.get(number);
    if (!held) {
      this.#byNumber.set(number, contact);
      return;
    }
    const shared = 'holders' in held ? held : { holders: new Set([held]) };
    shared.holders.add(contact);
    this.#byNumber.set(number, shared);
    this.#forgetListing(shared);
  }

  #removeHolder(number: string, contact: Contact): void {
    const held = this.#byNumber.get(number);
    if (!held || !('holders' in held) || held.holders.size === 1) {
      this.#byNumber.delete(number);
      return;
    }
    held.holders.delete(contact);
    this.#forgetListing(held);
  }

  #forgetListing(shared: SharedNumber): void {
    shared.listing = undefined;
    if (shared.holders.size > MANY_HOLDERS) this.#uncombined.add(shared);
  }

  #count({ name, numbers, groups }: Contact, sign: 1 | -1): void {
    for (const group of groups.map(fold)) {
      const size = (this.#groupSizes.get(group) ?? 0) + sign;
      if (size === 0) this.#groupSizes.delete(group);
      else this.#groupSizes.set(group, size);
    }
    this.#rangeCount += sign * numbers.filter(isRange).length;
    this.#numberCount += sign * numbers.length;
    this.#textLength += sign * groups.reduce((sum, group) => sum + group.length, name?.length ?? 0);
  }
}
