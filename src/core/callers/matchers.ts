import { InputError } from '../input/errors.js';
import type { Matcher } from '../input/schemas.js';
import type { NumberReader } from '../numbers/number-reader.js';
import { appliesToTwin } from '../numbers/spellings.js';
import { MINUTE } from '../time/time.js';
import type { IncomingCall } from './call.js';
import { fold } from './contact.js';
import { compileWildcard } from './wildcards.js';

/** How old other calls must be, in milliseconds and inclusive, to make this one a repeat. */
export interface RepeatRange {
  min: number;
  max: number;
}

function repeatRange({ minGapSeconds = 0, withinMinutes = 15 }: NonNullable<Matcher['repeat']>): RepeatRange {
  return { min: Math.round(minGapSeconds * 1000), max: Math.round(withinMinutes * MINUTE) };
}

type Test = (call: IncomingCall) => boolean;

/** A matcher made ready for calls. The work is done here, once, so that 10,000 numbers cost a call no more than 10. */
export class CompiledMatcher {
  readonly #contact: boolean | undefined;
  readonly #anonymous: boolean | undefined;
  readonly #verification: Matcher['verification'];
  readonly #numbers: Set<string | undefined> | undefined;
  readonly #groups: string[] | undefined;
  readonly #prefixes: Test | undefined;
  readonly #patterns: Test | undefined;
  readonly #names: Test | undefined;
  readonly #repeat: (RepeatRange & { count: number }) | undefined;

  constructor({ contact, anonymous, verification, numbers, groups, prefixes, patterns, names, repeat }: Matcher) {
    this.#contact = contact;
    this.#anonymous = anonymous;
    this.#verification = verification;
    this.#numbers = numbers && new Set(numbers);
    this.#groups = groups?.map(fold);
    this.#prefixes = prefixes && hasPrefix(prefixes);
    this.#patterns = patterns && oncePerCaller(fitsPattern(patterns));
    this.#names = names && oncePerCaller(fitsName(names));
    this.#repeat = repeat && { ...repeatRange(repeat), count: repeat.count ?? 1 };
  }

  /** `earlier` holds the times of the same caller's other calls. */
  matches(call: IncomingCall, earlier: readonly number[]): boolean {
    const { caller, listing, at } = call;
    const [numbers, repeat] = [this.#numbers, this.#repeat];
    return (
      (this.#contact ?? caller.contact) === caller.contact &&
      (this.#anonymous ?? caller.anonymous) === caller.anonymous &&
      (!this.#verification || this.#verification.includes(call.verification)) &&
      (!numbers || call.numbers.some((number) => numbers.has(number)) || numbers.has(call.formerly)) &&
      (!this.#groups || (listing !== undefined && this.#groups.some((group) => listing.isIn(group)))) &&
      (!this.#prefixes || this.#prefixes(call)) &&
      (!this.#patterns || this.#patterns(call)) &&
      (!this.#names || this.#names(call)) &&
      (!repeat || earlier.filter((then) => at - then >= repeat.min && at - then <= repeat.max).length >= repeat.count)
    );
  }
}

/** A forecast asks about one caller thousands of times. */
function oncePerCaller(test: Test): Test {
  let last: object | undefined;
  let result = false;
  return (call) => {
    if (last !== call.caller) result = test(call);
    last = call.caller;
    return result;
  };
}

function hasPrefix(prefixes: string[]): Test {
  const all = new Set(prefixes);
  const lengths = [...new Set(prefixes.map((prefix) => prefix.length))];
  return (call) =>
    wholeNumbers(call).some((number, index) =>
      lengths.some(
        (length) => all.has(number.slice(0, length)) && (index === 0 || appliesToTwin(number.slice(0, length), number)),
      ),
    );
}

function fitsPattern(patterns: string[]): Test {
  // Without a star, its length tells Brazil's two spellings apart.
  const all = patterns.map((pattern) => ({
    fits: compileWildcard(pattern),
    start: pattern.replace(/^\+55[^*]*$|[?*].*/, ''),
  }));
  return (call) =>
    wholeNumbers(call).some(
      (number, index) =>
        /^\+\d{1,17}$/.test(number) &&
        all.some(({ fits, start }) => fits(number) && (index === 0 || appliesToTwin(start, number))),
    );
}

/** A number that is now in doubt goes on matching what it did. */
const wholeNumbers = ({ numbers, formerly }: IncomingCall): readonly string[] =>
  formerly && !/^\+|^\d{1,5}$/.test(numbers[0] ?? '') ? [formerly] : numbers;

function fitsName(names: string[]): Test {
  // Greek has a second small sigma for the end of a word, which a wildcard would move.
  const caseless = (text: string): string => fold(text).replaceAll('ς', 'σ');
  const all = names.map((name) => compileWildcard(caseless(name)));
  return ({ caller }) => {
    const name = caseless(caller.name ?? '');
    return all.some((fits) => fits(name));
  };
}

export function readMatcher(matcher: Matcher, reader: NumberReader): Matcher {
  const { numbers, prefixes, patterns, names, groups, contact, anonymous, verification, repeat } = matcher;
  if (Object.values(matcher).every((value) => value === undefined)) {
    throw new InputError('Must not be empty: fill it in, or leave it out.');
  }
  if (repeat && repeatRange(repeat).min > repeatRange(repeat).max) {
    throw new InputError('The gap is longer than "withinMinutes", so no call could match.', '/repeat/minGapSeconds');
  }
  return {
    numbers: reader.read('numbers', numbers),
    prefixes: reader.read('prefixes', prefixes),
    patterns: reader.read('patterns', patterns),
    names,
    groups,
    contact,
    anonymous,
    verification,
    repeat,
  };
}

/** The different ranges that these matchers ask about. */
export function repeatsOf(matchers: readonly Matcher[]): RepeatRange[] {
  const ranges = matchers.flatMap(({ repeat }) => (repeat ? repeatRange(repeat) : []));
  return [...new Map(ranges.map((range) => [`${range.min} ${range.max}`, range])).values()];
}
