import { spellingsOf } from '../numbers/spellings.js';
import type { IncomingCall } from './call.js';
import type { EventKind, LookBack } from './past.js';

/** An earlier call, or another event of a caller's past. */
export interface Sighting {
  /** `rang` if absent. */
  kind?: EventKind;
  at: number;
  /** Its `callId`, or else its decision's id. */
  id: string;
}

/** What a stack asks about a caller's past. */
export interface Questions {
  readonly lookBacks: readonly LookBack[];
  /** The ages of the earlier calls that `repeat` asks about, for a program that keeps calls in a database of its own. */
  readonly repeats: readonly { min: number; max: number }[];
}

/** What a database knows of a caller's past. */
export interface FetchedCalls {
  fetched: readonly Sighting[];
  /**
   * How many calls this process had written to the database when it asked. Calls are written in order, so those from
   * this number on may be missing from `fetched`, and are taken from memory. With 0, every call in memory counts.
   */
  written: number;
}

/** A call that has been identified and not yet decided. That is the moment to fetch the caller's past. */
export class Arrival implements FetchedCalls {
  readonly call: IncomingCall;
  /** Only the past of these numbers matters. There are none if no rule asks about it. */
  readonly numbers: readonly string[];
  readonly repeats: Questions['repeats'];

  // A program that keeps calls in a database of its own may set these three. The service never changes an arrival.
  fetched: readonly Sighting[] = [];
  written = 0;
  /** The database did not answer. */
  stale = false;

  constructor(call: IncomingCall, { lookBacks, repeats }: Questions) {
    this.call = call;
    this.numbers = lookBacks.length === 0 ? [] : numbersOf(call);
    this.repeats = repeats;
  }
}

function numbersOf({ numbers, listing }: IncomingCall): readonly string[] {
  // Text such as "WIRELESS CALLER" is shared by many people.
  if (!/[\d@]/.test(numbers[0] ?? '')) return [];
  if (!listing || listing.numbers.every((number) => numbers.includes(number))) return numbers;
  return [...new Set([...numbers, ...listing.numbers.flatMap(spellingsOf)])];
}
