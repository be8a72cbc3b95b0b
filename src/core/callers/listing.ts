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

type Known = Omit<Listing, 'isIn'>;

/** Nearly every number has one entry, which needs none of the work below. */
export function listingOf({ name, numbers, groups }: Contact): Listing {
  const folded = groups.map(fold);
  return {
    name,
    numbers: name === null ? [] : numbers.slice(0, MAX_NUMBERS),
    groups: Object.freeze(groups),
    isIn: (group) => folded.includes(group),
  };
}

/** Made once for a number, so that a call costs the same however many entries hold it. */
export function toListing(entries: readonly Known[]): Listing {
  const steps = listingInSteps(entries);
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

export function* listingInSteps(entries: readonly Known[]): Generator<void, Listing> {
  const numbers = new Set<string>();
  const groups = new Map<string, string>();
  for (const entry of entries) {
    if (entry.name !== null && numbers.size < MAX_NUMBERS)
      for (const number of entry.numbers.slice(0, MAX_NUMBERS)) numbers.add(number);
    for (const group of entry.groups) {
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

/** One caller who is found more than once. The first name wins. */
export function joined(a: Listing | undefined, b: Listing | undefined): Listing | undefined {
  if (!a || !b) return a ?? b;
  return { ...toListing([a, b]), isIn: (group) => a.isIn(group) || b.isIn(group) };
}
