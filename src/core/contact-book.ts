import { items } from './errors.js';
import { type Region, requireNumber } from './numbers.js';
import type { ContactInput } from './schemas.js';

export interface Contact {
  id: string;
  name: string | null;
  numbers: string[];
  groups: string[];
}

/** All that the book knows of one number. */
export type Listing = Omit<Contact, 'id'>;

/** Group names and contact names compare without regard to case. */
export const fold = (text: string): string => text.normalize('NFC').trim().toLowerCase();

export function uniqueGroups(groups: string[]): string[] {
  const spellings = new Map<string, string>();
  for (const group of groups) if (!spellings.has(fold(group))) spellings.set(fold(group), group.trim());
  spellings.delete('');
  return [...spellings.values()];
}

export function readContact(id: string, { name, numbers, groups = [] }: ContactInput, region: Region | null): Contact {
  return {
    id,
    name: name?.trim() || null,
    numbers: [...new Set(items('numbers', numbers, (number) => requireNumber(number, region)))],
    groups: uniqueGroups(groups),
  };
}

/** An address book indexed by number, so that a lookup costs the same at any size. */
export class ContactBook {
  readonly #byId = new Map<string, Contact>();
  readonly #byNumber = new Map<string, Contact[]>();
  // Numbers that several entries share, merged when first asked for.
  readonly #shared = new Map<string, Listing>();
  #numberCount = 0;

  get size(): number {
    return this.#byId.size;
  }

  get numberCount(): number {
    return this.#numberCount;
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
    this.#numberCount += contact.numbers.length;
    for (const number of contact.numbers) {
      const holders = this.#byNumber.get(number);
      if (holders) holders.push(contact);
      else this.#byNumber.set(number, [contact]);
      this.#shared.delete(number);
    }
  }

  delete(id: string): void {
    const contact = this.#byId.get(id);
    if (!contact) return;
    this.#byId.delete(id);
    this.#numberCount -= contact.numbers.length;
    for (const number of contact.numbers) {
      const others = this.#byNumber.get(number)?.filter((holder) => holder !== contact);
      if (others?.length) this.#byNumber.set(number, others);
      else this.#byNumber.delete(number);
      this.#shared.delete(number);
    }
  }

  find(number: string): Listing | undefined {
    const holders = this.#byNumber.get(number);
    if (!holders || holders.length === 1) return holders?.[0];
    const listing = this.#shared.get(number) ?? combine(holders);
    this.#shared.set(number, listing);
    return listing;
  }
}

function combine(holders: Contact[]): Listing {
  // Sorted, so that every replica picks the same name.
  const sorted = holders.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const named = sorted.filter((holder) => holder.name !== null);
  return {
    name: named[0]?.name ?? null,
    numbers: [...new Set(named.flatMap((holder) => holder.numbers))],
    groups: uniqueGroups(sorted.flatMap((holder) => holder.groups)),
  };
}
