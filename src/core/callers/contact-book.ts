import { items } from '../input/errors.js';
import { ContactInput } from '../input/schemas.js';
import { validate } from '../input/validate.js';
import type { Home } from '../numbers/regions.js';
import { type Contact, readContact } from './contact.js';
import { type Listing, listingInSteps, listingOf, toListing } from './listing.js';

const FEW_GROUPS = 4;
const CROWD = 100;

/** All that a phone asks of an address book. */
export interface Book {
  find(number: string): Listing | undefined;
}

export function readBook(contacts: ContactInput[] | undefined, home: Home): ContactBook {
  const book = new ContactBook();
  items('contacts', contacts, (contact) => {
    validate(ContactInput, contact);
    // Where entries share a number, the first id gives the name.
    book.put(readContact(String(book.size).padStart(8, '0'), contact, home));
  });
  return book;
}

interface SharedNumber {
  holders: Set<Contact>;
  /** The holders combined, once a call has asked. */
  listing?: Listing;
}

// Sorted, so that every replica picks the same name.
const inOrder = ({ holders }: SharedNumber): Contact[] => [...holders].sort((a, b) => (a.id < b.id ? -1 : 1));

/** An address book indexed by number, so that a lookup costs the same at any size. */
export class ContactBook implements Book {
  readonly #byId = new Map<string, Contact>();
  // Nearly every number has one holder, which then needs no list around it.
  readonly #byNumber = new Map<string, Contact | SharedNumber>();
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
    for (const number of contact.numbers) {
      const held = this.#byNumber.get(number);
      const holders = held && ('holders' in held ? held.holders : new Set([held]));
      this.#byNumber.set(number, holders ? { holders: holders.add(contact) } : contact);
    }
  }

  delete(id: string): void {
    const contact = this.#byId.get(id);
    if (!contact) return;
    this.#byId.delete(id);
    this.#count(contact, -1);
    for (const number of contact.numbers) {
      const held = this.#byNumber.get(number);
      if (held && 'holders' in held && held.holders.delete(contact) && held.holders.size > 0) held.listing = undefined;
      else this.#byNumber.delete(number);
    }
  }

  find(number: string): Listing | undefined {
    const held = this.#byNumber.get(number);
    if (!held || !('holders' in held))
      return held && (held.groups.length > FEW_GROUPS ? toListing([held]) : listingOf(held));
    held.listing ??= toListing(inOrder(held));
    return held.listing;
  }

  /** Whether so many entries hold this number that combining them would hold up a call. */
  isCrowded(number: string): boolean {
    const held = this.#byNumber.get(number);
    return held !== undefined && 'holders' in held && held.holders.size > CROWD;
  }

  /** Combines the entries of each crowded number ahead of any call, in steps. */
  *settle(): Generator<void> {
    for (const [number, held] of this.#byNumber) {
      if ('holders' in held && this.isCrowded(number)) held.listing ??= yield* listingInSteps(inOrder(held));
      else if ('holders' in held) yield;
    }
  }

  #count({ name, numbers, groups }: Contact, sign: 1 | -1): void {
    this.#numberCount += sign * numbers.length;
    this.#textLength += sign * groups.reduce((sum, group) => sum + group.length, name?.length ?? 0);
  }
}
