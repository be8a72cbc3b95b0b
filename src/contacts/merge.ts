import { hash } from 'node:crypto';
import { type Contact, type Entry, fold, uniqueGroups } from '../core/callers/contact.js';
import type { ContactBook } from '../core/callers/contact-book.js';
import { InputError } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';
import { spellingsOf } from '../core/numbers/spellings.js';
import { inTurns } from '../runtime/turns.js';
import { plain } from './search.js';

// Only thousands of entries with one name and number take this long.
const MAX_SECONDS = 15;

/** What is to be stored of an entry. It has an id if it takes the place of an existing contact. */
type Merged = Entry & { id?: string };

/** Entries with a key in common have the same name, or none, and share a number in either of its spellings. */
const keysOf = ({ name, numbers }: Entry): string[] => numbers.map((number) => keyOf(name, number));
const keyOf = (name: string | null, number: string): string => `${spellingsOf(number).sort()[0]} ${fold(name ?? '')}`;

/**
 * Gives a test of whether a file still has a stored contact.
 * It has a person if it would be merged into them. It has an entry with no name if it has all of its numbers.
 */
export async function whetherInFile(lane: string, entries: Entry[]): Promise<(contact: Contact) => boolean> {
  const keys = new Set<string>();
  await inTurns(lane, entries, (entry) => {
    for (const key of keysOf(entry)) keys.add(key);
  });
  const isInFile = (key: string): boolean => keys.has(key);
  return (contact) => (contact.name === null ? keysOf(contact).every(isInFile) : keysOf(contact).some(isInFile));
}

/** The contacts that an import adds to a book or changes in it. */
export async function merge(
  lane: string,
  book: Pick<ContactBook, 'get' | 'all'>,
  entries: Entry[],
): Promise<Contact[]> {
  const changed = new Map<string, Contact>();
  const idsByKey = new Map<string, string[]>();
  const find = (id: string): Contact | undefined => changed.get(id) ?? book.get(id);
  const holdersOf = (keys: string[]): Contact[] =>
    [...new Set(keys.flatMap((key) => idsByKey.get(key) ?? []))].flatMap((id) => find(id) ?? []);
  const index = (contact: Contact): void => {
    for (const key of keysOf(contact)) {
      const ids = idsByKey.get(key) ?? [];
      if (!ids.includes(contact.id)) idsByKey.set(key, [...ids, contact.id]);
    }
  };

  const deadline = performance.now() + MAX_SECONDS * 1_000;
  const each = <T>(list: Iterable<T>, visit: (item: T) => void): Promise<void> =>
    inTurns(lane, list, (item) => {
      if (performance.now() > deadline)
        throw new InputError('Too many entries share one name and number to be merged. Remove the duplicates.');
      visit(item);
    });

  await each(book.all(), index);
  await each(entries, (entry) => {
    const merged = entry.name === null ? missingPartOf(entry, holdersOf) : mergePerson(entry, holdersOf(keysOf(entry)));
    if (!merged) return;
    const contact = { id: merged.id ?? newId(merged, find), ...merged };
    changed.set(contact.id, contact);
    index(contact);
  });
  return [...changed.values()];
}

/**
 * An entry is an existing contact if it has the same name and shares a number. That contact gains and never loses.
 * Gives the grown contact, the entry itself if it is a new one, or undefined if it adds nothing.
 */
function mergePerson(entry: Entry, namesakes: Contact[]): Merged | undefined {
  const unions = namesakes.map((old) => ({ old, grown: union(old, entry) }));
  if (unions.some(({ old, grown }) => size(grown) === size(old))) return undefined;
  return unions.map(({ grown }) => grown).find(fits) ?? entry;
}

/**
 * Numbers with no name belong to no one person, so such an entry joins no other: that would lend its groups to the other's
 * numbers. What the book does not say of them yet becomes an entry of its own. Undefined if that is nothing.
 */
function missingPartOf(entry: Entry, holdersOf: (keys: string[]) => Contact[]): Merged | undefined {
  const numbers: string[] = [];
  const missingGroups = new Set<string>();
  for (const number of entry.numbers) {
    const holders = holdersOf([keyOf(null, number)]);
    const heldGroups = new Set(holders.flatMap(({ groups }) => groups.map(fold)));
    const missing = entry.groups.filter((group) => !heldGroups.has(fold(group)));
    if (holders.length === 0 || missing.length > 0) numbers.push(number);
    for (const group of missing) missingGroups.add(group);
  }
  const groups = entry.groups.filter((group) => missingGroups.has(group));
  return numbers.length > 0 ? { name: null, numbers, groups } : undefined;
}

const size = ({ numbers, groups }: Contact): number => numbers.length + groups.length;
const fits = ({ numbers, groups }: Contact): boolean =>
  numbers.length <= LIMITS.contactNumbers && groups.length <= LIMITS.contactGroups;

function union(old: Contact, { numbers, groups }: Entry): Contact {
  return {
    ...old,
    numbers: [...new Set([...old.numbers, ...numbers])],
    groups: uniqueGroups([...old.groups, ...groups]),
  };
}

/** The same entry gets the same id in any import. The name comes first, so that a book lists in alphabetical order. */
function newId({ name, numbers }: Entry, find: (id: string) => Contact | undefined): string {
  const words = plain(name ?? numbers[0] ?? '').match(/[a-z\d]+/g) ?? [];
  for (let attempt = 0; ; attempt++) {
    const digest = hash('sha256', `${name} ${numbers} ${attempt}`).slice(0, 8);
    const id = `${words.join('-').slice(0, 40) || 'contact'}-${digest}`;
    if (!find(id)) return id;
  }
}
