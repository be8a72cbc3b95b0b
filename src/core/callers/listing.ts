import { type Contact, fold } from './contact.js';

const MAX_NUMBERS = 100;
const MAX_GROUPS_SHOWN = 10_000;

/** What is known of a caller. */
export interface Listing {
  readonly name: string | null;
  /** The numbers that count as this caller's: those of the entries with a name. */
  readonly numbers: readonly string[];
  readonly groups: readonly string[];
  /** Takes a folded name. It knows all the groups, where `groups` may be cut short. */
  isIn(group: string): boolean;
}

/** Made once for a number, so that a call costs the same however many entries hold it. */
export function toListing(entries: readonly Contact[]): Listing {
  const numbers = new Set<string>();
  const groups = new Map<string, string>();
  for (const entry of entries) {
    if (entry.name !== null && numbers.size < MAX_NUMBERS)
      for (const number of entry.numbers.slice(0, MAX_NUMBERS)) numbers.add(number);
    for (const group of entry.groups) {
      const key = groups.has(group) ? group : fold(group);
      if (!groups.has(key)) groups.set(key, group);
    }
  }
  return Object.freeze({
    name: entries.find(({ name }) => name !== null)?.name ?? null,
    numbers: Object.freeze([...numbers].slice(0, MAX_NUMBERS)),
    groups: Object.freeze([...groups.values()].slice(0, MAX_GROUPS_SHOWN)),
    isIn: (group: string) => groups.has(group),
  });
}

/** One caller who is found more than once. The first name wins. */
export function joined(found: (Listing | undefined)[]): Listing | undefined {
  const listings = found.filter((listing) => listing !== undefined);
  if (listings.length < 2) return listings[0];
  const entries = listings.map(({ name, numbers, groups }) => ({
    id: '',
    name,
    numbers: [...numbers],
    groups: [...groups],
  }));
  return Object.freeze({ ...toListing(entries), isIn: (group: string) => listings.some((each) => each.isIn(group)) });
}
