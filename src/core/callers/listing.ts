import { isRange } from '../numbers/entries.js';
import { type Contact, fold } from './contact.js';

const MAX_NUMBERS = 100;
const MAX_GROUPS_SHOWN = 10_000;

/** What is known of a caller. */
export interface Listing {
  readonly name: string | null;
  /** The numbers that count as this caller's: those of the entries with a name. */
  readonly numbers: readonly string[];
  readonly groups: readonly string[];
  /** Takes a name in lower case, as `fold` gives it. This knows every group, also those cut from the list above. */
  isIn(group: string): boolean;
}

/** A contact, or a listing that is combined with another. */
type Source = Omit<Listing, 'isIn'>;

const wholeNumbers = (numbers: readonly string[]): string[] =>
  numbers.slice(0, MAX_NUMBERS).filter((number) => !isRange(number));

/** The quick way for one entry with few groups, which is what nearly every number has. */
export function listingOf({ name, numbers, groups }: Contact): Listing {
  const folded = groups.map(fold);
  return {
    name,
    numbers: name === null ? [] : wholeNumbers(numbers),
    groups: Object.freeze(groups),
    isIn: (group) => folded.includes(group),
  };
}

/** Combines the entries that hold one number. The first name wins, and the caller has the groups of them all. */
export function toListing(entries: readonly Source[]): Listing {
  const steps = listingInSteps(entries);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

export function* listingInSteps(entries: readonly Source[]): Generator<void, Listing> {
  const numbers = new Set<string>();
  const groups = new Map<string, string>();
  for (const entry of entries) {
    if (entry.name !== null && numbers.size < MAX_NUMBERS)
      for (const number of wholeNumbers(entry.numbers)) numbers.add(number);
    for (const group of entry.groups) {
      // Folding is slow, and a name that is a key already needs none.
      const key = groups.has(group) ? group : fold(group);
      if (!groups.has(key)) groups.set(key, group);
    }
    yield;
  }
  return Object.freeze({
    name: entries.find(({ name }) => name !== null)?.name ?? null,
    numbers: Object.freeze([...numbers].slice(0, MAX_NUMBERS)),
    groups: Object.freeze([...groups.values()].slice(0, MAX_GROUPS_SHOWN)),
    isIn: (group: string) => groups.has(group),
  });
}

/** One caller who may be found more than once. The first name wins. */
export function joined(listings: readonly Listing[]): Listing | undefined {
  if (listings.length <= 1) return listings[0];
  return { ...toListing(listings), isIn: (group) => listings.some((listing) => listing.isIn(group)) };
}
