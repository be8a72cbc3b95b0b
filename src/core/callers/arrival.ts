import { spellingsOf } from '../numbers/spellings.js';
import type { IncomingCall } from './call.js';
import type { RepeatRange } from './matchers.js';

/** An earlier call. */
export interface Sighting {
  at: number;
  /** Its `callId`, or else its decision's id. */
  id: string;
}

/** A call between being identified and being decided, which is when its caller's earlier calls can be fetched. */
export class Arrival {
  readonly call: IncomingCall;
  /** Earlier calls matter only if they came from these numbers, within these ranges. */
  readonly numbers: readonly string[];
  readonly repeats: readonly RepeatRange[];
  /** Those that a database holds. */
  fetched: readonly Sighting[] = [];
  /** How many of the calls in memory it had been given by then. For those, its word is final. */
  written = 0;
  /** The database did not answer. */
  stale = false;

  constructor(call: IncomingCall, repeats: readonly RepeatRange[]) {
    this.call = call;
    this.numbers = repeats.length === 0 ? [] : numbersOf(call);
    this.repeats = repeats;
  }
}

function numbersOf({ numbers, listing }: IncomingCall): readonly string[] {
  // Text such as "WIRELESS CALLER" is shared by many people.
  if (!/[\d@]/.test(numbers[0] ?? '')) return [];
  if (!listing || listing.numbers.every((number) => numbers.includes(number))) return numbers;
  return [...new Set([...numbers, ...listing.numbers.flatMap(spellingsOf)])];
}
