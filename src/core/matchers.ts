import type { IncomingCall } from './call.js';
import { fold } from './contact-book.js';
import { InputError, items } from './errors.js';
import { type Region, readPrefix, requireNumber } from './numbers.js';
import type { Matcher } from './schemas.js';
import { MINUTE } from './time.js';

/** `earlier` holds the times of the same caller's other calls. */
export type Test = (call: IncomingCall, earlier: readonly number[]) => boolean;

/** How old another call must be, in milliseconds and inclusive, to make this one a repeat. */
export interface RepeatRange {
  min: number;
  max: number;
}

export function repeatRange({ minGapSeconds = 0, withinMinutes = 15 }: NonNullable<Matcher['repeat']>): RepeatRange {
  return { min: Math.round(minGapSeconds * 1000), max: Math.round(withinMinutes * MINUTE) };
}

/** Lists become sets here, once, so that matching costs the same against 10 numbers or 10,000. */
export function compileMatcher({ numbers, prefixes, groups, contact, anonymous, verification, repeat }: Matcher): Test {
  const tests: Test[] = [];
  if (numbers) {
    const set = new Set<string | null>(numbers);
    tests.push(({ caller }) => set.has(caller.number));
  }
  if (prefixes) {
    const set = new Set<string | undefined>(prefixes);
    const lengths = [...new Set(prefixes.map((prefix) => prefix.length))];
    tests.push(({ caller }) => lengths.some((length) => set.has(caller.number?.slice(0, length))));
  }
  if (groups) {
    const set = new Set(groups.map(fold));
    tests.push(({ caller }) => caller.groups.some((group) => set.has(fold(group))));
  }
  if (contact !== undefined) tests.push(({ caller }) => caller.contact === contact);
  if (anonymous !== undefined) tests.push(({ caller }) => caller.anonymous === anonymous);
  if (verification) tests.push((call) => verification.includes(call.verification));
  if (repeat) {
    const { min, max } = repeatRange(repeat);
    tests.push(({ at }, earlier) => earlier.some((then) => at - then >= min && at - then <= max));
  }
  return (call, earlier) => tests.every((test) => test(call, earlier));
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
