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

/**
 * The contacts that an import adds to a book or changes in it.
 * An entry is an existing contact if it has the same name and shares a number. That contact gains and never loses.
 */
export async function merge(
  lane: string,
  book: Pick<ContactBook, 'get' | 'all'>,
  entries: Entry[],
): Promise<Contact[]> {
  const changed = new Map<string, Contact>();
  const ids = new Map<string, string[]>();
  const find = (id: string): Contact | undefined => changed.get(id) ?? book.get(id);
  const keysOf = ({ name, numbers }: Entry): string[] =>
    numbers.map((number) => `${spellingsOf(number).sort()[0]} ${fold(name ?? '')}`);
  const index = (contact: Contact): void => {
    for (const key of keysOf(contact))
      if (!ids.get(key)?.includes(contact.id)) ids.set(key, [...(ids.get(key) ?? []), contact.id]);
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
    const candidates = [...new Set(keysOf(entry).flatMap((key) => ids.get(key) ?? []))].flatMap((id) => find(id) ?? []);
    const unions = candidates.map((old) => ({ old, grown: union(old, entry) }));
    if (unions.some(({ old, grown }) => size(grown) === size(old))) return;
    const contact = unions.map(({ grown }) => grown).find(fits) ?? { id: newId(entry, find), ...entry };
    changed.set(contact.id, contact);
    index(contact);
  });
  return [...changed.values()];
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
