import { appliesToTwin } from '../numbers/spellings.js';
import type { Book, RangeListing } from './contact-book.js';
import { joined, type Listing } from './listing.js';

/**
 * All that the books know of a caller. The most exact entry with a name gives the name: a whole number comes before any
 * range, and a longer range before a shorter one. Among equals, the earlier book wins.
 */
export function lookUp(books: readonly Book[], spellings: readonly string[], formerly?: string): Listing | undefined {
  const exact: Listing[] = [];
  const ranges: RangeListing[] = [];
  for (const book of books) {
    const foundBefore = exact.length;
    for (const [index, number] of spellings.entries()) {
      const listing = book.find(number);
      if (listing) exact.push(listing);
      for (const range of book.findRanges?.(number) ?? [])
        if (index === 0 || appliesToTwin(range.start, number)) ranges.push(range);
    }
    const olderListing = exact.length === foundBefore && formerly !== undefined ? book.find(formerly) : undefined;
    if (olderListing) exact.push(olderListing);
  }
  if (ranges.length === 0) return joined(exact);

  ranges.sort((a, b) => b.start.length - a.start.length);
  // The callers in a range are different people, so it lends them no numbers to count as repeats.
  return joined([...exact, ...ranges.map(({ listing }) => ({ ...listing, numbers: [] }))]);
}
