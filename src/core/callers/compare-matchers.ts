// Compares matchers without a call in hand. Each answer of true holds for every caller and every address book.
// False only means that we cannot be sure.
import { isValidPhoneNumber } from 'libphonenumber-js/max';
import type { Matcher } from '../input/schemas.js';
import { spellingsOf } from '../numbers/spellings.js';
import { fold } from './contact.js';
import { isStricter, type LookBack, lookBacksOf } from './past.js';
import { compileWildcard } from './wildcards.js';

/** Trying each number on each pattern is given up beyond this many pairs. */
const MAX_PAIRS = 2_000;

/** A matcher with its lists as sets, so that comparing it with thousands of others is quick. */
export class ComparableMatcher {
  readonly #matcher: Matcher;
  readonly #numbers: Set<string> | undefined;
  readonly #prefixes: Set<string> | undefined;
  readonly #patterns: Set<string> | undefined;
  readonly #names: Set<string> | undefined;
  readonly #groups: Set<string> | undefined;
  readonly #to: Set<string> | undefined;
  readonly #verification: Set<string> | undefined;
  readonly #lookBacks: LookBack[];
  /** These two also hold what follows from the other keys, such as that a caller with a prefix is not anonymous. */
  readonly #anonymous: boolean | undefined;
  readonly #contact: boolean | undefined;
  readonly #isAnonymousWithNumber: boolean;

  constructor(matcher: Matcher) {
    const { numbers, prefixes, patterns, names, groups, to, verification, contact, anonymous } = matcher;
    this.#matcher = matcher;
    this.#numbers = numbers && new Set(numbers);
    this.#prefixes = prefixes && new Set(prefixes);
    this.#patterns = patterns && new Set(patterns);
    this.#names = names && new Set(names);
    this.#groups = groups && new Set(groups.map(fold));
    this.#to = to && new Set(to.flatMap(spellingsOf));
    this.#verification = verification && new Set(verification);
    this.#lookBacks = lookBacksOf(matcher);
    const needsNumber = Boolean(numbers ?? prefixes ?? patterns ?? groups ?? this.#lookBacks[0] ?? contact);
    this.#isAnonymousWithNumber = needsNumber && anonymous === true;
    this.#anonymous = anonymous ?? (needsNumber ? false : undefined);
    this.#contact = contact ?? (anonymous ? false : undefined);
  }

  /** Whether every call that this matches is matched by the other too. */
  implies(other: ComparableMatcher): boolean {
    const { anonymous, contact, busy } = other.#matcher;
    return (
      (anonymous === undefined || anonymous === this.#anonymous) &&
      (contact === undefined || contact === this.#contact) &&
      (busy === undefined || busy === this.#matcher.busy) &&
      isWithin(this.#groups, other.#groups) &&
      isWithin(this.#numbers, other.#numbers) &&
      isWithin(this.#names, other.#names) &&
      isWithin(this.#to, other.#to) &&
      isWithin(this.#verification, other.#verification) &&
      other.#lookBacks.every((theirs) => this.#lookBacks.some((ours) => isStricter(ours, theirs))) &&
      (!other.#prefixes || this.#impliesPrefix(other.#prefixes)) &&
      (!other.#patterns || this.#impliesPattern(other.#patterns))
    );
  }

  /** Whether its keys contradict each other. */
  fitsNoCall(): boolean {
    if (this.#isAnonymousWithNumber) return true;
    const { numbers, prefixes, patterns } = this.#matcher;
    if (prefixes && patterns && startApart(prefixes, patterns)) return true;
    const ranges = [prefixes?.map((prefix) => `${prefix}*`), patterns].filter((each) => each !== undefined);
    if (!numbers || ranges.length === 0 || numbers.length * ranges.flat().length > MAX_PAIRS) return false;
    // A number outside the known ranges may be read in a second way, which could fit.
    if (!this.#hasPlainNumbers() || !numbers.every((number) => isValidPhoneNumber(number))) return false;
    const tests = ranges.map((list) => list.map(compileWildcard));
    return !numbers.some((number) => tests.every((list) => list.some((fits) => fits(number))));
  }

  /** Whether no call is matched by both. */
  excludes(other: ComparableMatcher): boolean {
    return (
      differ(this.#anonymous, other.#anonymous) ||
      differ(this.#contact, other.#contact) ||
      differ(this.#matcher.busy, other.#matcher.busy) ||
      shareNothing(this.#verification, other.#verification) ||
      shareNothing(this.#to, other.#to) ||
      (shareNothing(this.#numbers, other.#numbers) && this.#hasPlainNumbers() && other.#hasPlainNumbers())
    );
  }

  #impliesPrefix(theirs: Set<string>): boolean {
    if (isWithin(this.#prefixes, theirs)) return true;
    const { numbers, prefixes, patterns } = this.#matcher;
    const startsWithTheirs = (text: string): boolean =>
      !hasTwins(text) && [...text].some((_, index) => theirs.has(text.slice(0, index + 1)));
    const isTrueOfNumbers = numbers?.every(startsWithTheirs) && this.#hasPlainNumbers();
    return Boolean(isTrueOfNumbers || prefixes?.every(startsWithTheirs) || patterns?.every(startsWithTheirs));
  }

  #impliesPattern(theirs: Set<string>): boolean {
    if (isWithin(this.#patterns, theirs)) return true;
    const { numbers } = this.#matcher;
    if (!numbers || numbers.length * theirs.size > MAX_PAIRS || !this.#hasPlainNumbers()) return false;
    const tests = [...theirs].map(compileWildcard);
    return numbers.every((number) => tests.some((fits) => fits(number)));
  }

  /** Whether each number can match under one spelling only, and not also as an older release read it. */
  #hasPlainNumbers(): boolean {
    return this.#matcher.numbers?.every((number) => /^\+\d{11,}$|^\d{1,4}$/.test(number) && !hasTwins(number)) ?? false;
  }
}

/** The matcher that every call fits. */
export const ANYONE = new ComparableMatcher({});

/** Mexico, Argentina and Brazil spell one line in two ways. */
const hasTwins = (number: string): boolean => /^\+5([245]|$)/.test(number);

/** Whether the prefixes and the patterns are for different parts of the world. */
function startApart(prefixes: string[], patterns: string[]): boolean {
  const firstDigitOf = (text: string): string | undefined => /^\+(\d)/.exec(text)?.[1];
  const digits = new Set(prefixes.map(firstDigitOf));
  return patterns.map(firstDigitOf).every((digit) => digit !== undefined && !digits.has(digit));
}

const differ = (a: boolean | undefined, b: boolean | undefined): boolean =>
  a !== undefined && b !== undefined && a !== b;

/** A key that is absent lets every call through. */
function isWithin(ours: Set<string> | undefined, theirs: Set<string> | undefined): boolean {
  if (!theirs) return true;
  if (!ours || ours.size > theirs.size) return false;
  for (const item of ours) if (!theirs.has(item)) return false;
  return true;
}

function shareNothing(a: Set<string> | undefined, b: Set<string> | undefined): boolean {
  if (!a || !b) return false;
  const [smaller, larger] = a.size < b.size ? [a, b] : [b, a];
  for (const item of smaller) if (larger.has(item)) return false;
  return true;
}
