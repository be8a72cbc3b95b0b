import { InputError, items } from '../input/errors.js';
import type { Matcher } from '../input/schemas.js';
import { MINUTE } from '../time/time.js';
import type { IncomingCall } from './call.js';
import { fold } from './contact-book.js';
import { type Region, readPrefix, requireNumber } from './numbers.js';

/** `earlier` holds the times of the same caller's other calls. */
export type Test = (call: IncomingCall, earlier: readonly number[]) => boolean;

/** How old another call must be, in milliseconds and inclusive, to make this one a repeat. */
export interface RepeatRange {
  min: number;
  max: number;
}

function repeatRange({ minGapSeconds = 0, withinMinutes = 15 }: NonNullable<Matcher['repeat']>): RepeatRange {
  return { min: Math.round(minGapSeconds * 1000), max: Math.round(withinMinutes * MINUTE) };
}

/** Lists become sets here, once, so that matching costs the same against 10 numbers or 10,000. */
export function compileMatcher(matcher: Matcher): Test {
  const { contact, anonymous, verification } = matcher;
  const numbers = matcher.numbers && new Set<string | null>(matcher.numbers);
  const prefixes = matcher.prefixes && new Set<string | undefined>(matcher.prefixes);
  const lengths = [...new Set(matcher.prefixes?.map((prefix) => prefix.length))];
  const groups = matcher.groups && new Set(matcher.groups.map(fold));
  const repeat = matcher.repeat && repeatRange(matcher.repeat);
  return (call, earlier) => {
    const { caller, at } = call;
    return (
      (!numbers || numbers.has(caller.number)) &&
      (!prefixes || lengths.some((length) => prefixes.has(caller.number?.slice(0, length)))) &&
      (!groups || caller.groups.some((group) => groups.has(fold(group)))) &&
      (contact === undefined || contact === caller.contact) &&
      (anonymous === undefined || anonymous === caller.anonymous) &&
      (!verification || verification.includes(call.verification)) &&
      (!repeat || earlier.some((then) => at - then >= repeat.min && at - then <= repeat.max))
    );
  };
}

export function readMatcher(matcher: Matcher, region: Region | null): Matcher {
  const { numbers, prefixes, groups, contact, anonymous, verification, repeat } = matcher;
  if (Object.values(matcher).every((value) => value === undefined)) {
    throw new InputError('Must not be empty: fill it in, or leave it out.');
  }
  if (repeat && repeatRange(repeat).min > repeatRange(repeat).max) {
    throw new InputError('The gap is longer than "withinMinutes", so no call could match.', '/repeat/minGapSeconds');
  }
  return {
    numbers: items('numbers', numbers, (number) => requireNumber(number, region)),
    prefixes: items('prefixes', prefixes, (prefix) => readPrefix(prefix, region)),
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
