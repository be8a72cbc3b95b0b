import type { IncomingCall } from './call.js';
import type { Book } from './contact-book.js';
import type { RepeatRange } from './matchers.js';

const MAX_NUMBERS_PER_CALLER = 100;

/** A call between being identified and being decided, which is when its caller's earlier calls can be fetched. */
export class Arrival {
  readonly call: IncomingCall;
  /** Earlier calls matter only if they came from these numbers, within these ranges. */
  readonly numbers: string[];
  readonly repeats: readonly RepeatRange[];
  /** The times of those that a database holds. */
  fetched: number[] = [];
  /** How many of the calls in memory it had been given by then. For those, its word is final. */
  written = 0;
  /** The database did not answer. */
  stale = false;

  constructor(call: IncomingCall, book: Book, repeats: readonly RepeatRange[]) {
    this.call = call;
    this.numbers = numbersOf(call.caller.number, book);
    this.repeats = repeats;
  }
}

function numbersOf(number: string | null, book: Book): string[] {
  // Text such as "WIRELESS CALLER" is shared by many people.
  if (number === null || !/[\d@]/.test(number)) return [];
  const listing = book.find(number);
  if (!listing?.name) return [number];
  return [number, ...listing.numbers.slice(0, MAX_NUMBERS_PER_CALLER).filter((other) => other !== number)];
}
