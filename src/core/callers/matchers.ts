import { InputError } from '../input/errors.js';
import type { Matcher } from '../input/schemas.js';
import { readList } from '../numbers/lists.js';
import type { Home } from '../numbers/regions.js';
import { isMobileMark } from '../numbers/spellings.js';
import { MINUTE } from '../time/time.js';
import type { IncomingCall } from './call.js';
import { fold } from './contact.js';
import { compileWildcard } from './wildcards.js';

/** `earlier` holds the times of the same caller's other calls. */
export type Test = (call: IncomingCall, earlier: readonly number[]) => boolean;

/** How old other calls must be, in milliseconds and inclusive, to make this one a repeat. */
export interface RepeatRange {
  min: number;
  max: number;
}

function repeatRange({ minGapSeconds = 0, withinMinutes = 15 }: NonNullable<Matcher['repeat']>): RepeatRange {
  return { min: Math.round(minGapSeconds * 1000), max: Math.round(withinMinutes * MINUTE) };
}

/** The work is done here, once, so that a call costs the same against 10 numbers or 10,000. */
export function compileMatcher(matcher: Matcher): Test {
  const { numbers, prefixes, patterns, names, groups, contact, anonymous, verification, repeat } = matcher;
  const tests: (Test | false | undefined)[] = [
    contact !== undefined && (({ caller }) => caller.contact === contact),
    anonymous !== undefined && (({ caller }) => caller.anonymous === anonymous),
    verification && ((call) => verification.includes(call.verification)),
    numbers && hasNumber(new Set(numbers)),
    prefixes && hasPrefix(prefixes),
    groups && isInGroup(groups.map(fold)),
    patterns && fitsPattern(patterns),
    names && fitsName(names),
  ];
  const given = tests.filter((test) => typeof test === 'function');
  const repeats = repeat && isRepeat(repeatRange(repeat), repeat.count ?? 1);
  // A forecast asks about one caller thousands of times, and only `repeat` depends on the time.
  let last: object | undefined;
  let fits = false;
  return (call, earlier) => {
    if (last !== call.caller) fits = given.every((test) => test(call, earlier));
    last = call.caller;
    return fits && (!repeats || repeats(call, earlier));
  };
}

function hasNumber(numbers: Set<string | undefined>): Test {
  return (call) => call.numbers.some((number) => numbers.has(number)) || numbers.has(call.formerly);
}

function hasPrefix(prefixes: string[]): Test {
  const all = new Set(prefixes);
  const lengths = [...new Set(prefixes.map((prefix) => prefix.length))];
  const fits = (prefix: string, isTwin: boolean): boolean => all.has(prefix) && !(isTwin && isMobileMark(prefix));
  return (call) =>
    wholeNumbers(call).some((number, index) => lengths.some((length) => fits(number.slice(0, length), index > 0)));
}

function fitsPattern(patterns: string[]): Test {
  const all = patterns.map((pattern) => ({ fits: compileWildcard(pattern), spellings: isMobileMark(pattern) ? 1 : 2 }));
  return (call) => {
    const numbers = wholeNumbers(call).filter((number) => /^\+\d{1,17}$/.test(number));
    return numbers.some((number, index) => all.some(({ fits, spellings }) => index < spellings && fits(number)));
  };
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

function isInGroup(groups: string[]): Test {
  return ({ listing }) => listing !== undefined && groups.some(listing.isIn);
}

function isRepeat({ min, max }: RepeatRange, count: number): Test {
  return ({ at }, earlier) => earlier.filter((then) => at - then >= min && at - then <= max).length >= count;
}

export function readMatcher(matcher: Matcher, home: Home): Matcher {
  const { numbers, prefixes, patterns, names, groups, contact, anonymous, verification, repeat } = matcher;
  if (Object.values(matcher).every((value) => value === undefined)) {
    throw new InputError('Must not be empty: fill it in, or leave it out.');
  }
  if (repeat && repeatRange(repeat).min > repeatRange(repeat).max) {
    throw new InputError('The gap is longer than "withinMinutes", so no call could match.', '/repeat/minGapSeconds');
  }
  return {
    numbers: readList('numbers', numbers, home),
    prefixes: readList('prefixes', prefixes, home),
    patterns: readList('patterns', patterns, home),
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
