import type { Matcher } from '../input/schemas.js';
import { appliesToTwin, spellingsOf } from '../numbers/spellings.js';
import type { IncomingCall } from './call.js';
import { fold } from './contact.js';
import { hasHappened, type LookBack, lookBacksOf, type PastEvent } from './past.js';
import { compileWildcard } from './wildcards.js';

type Test = (call: IncomingCall) => boolean;

/** A matcher made ready for calls. The work is done here, once, so that 10,000 numbers cost a call no more than 10. */
export class CompiledMatcher {
  readonly lookBacks: readonly LookBack[];
  readonly #contact: boolean | undefined;
  readonly #anonymous: boolean | undefined;
  readonly #verification: Matcher['verification'];
  readonly #numbers: Set<string | undefined> | undefined;
  readonly #to: Set<string> | undefined;
  readonly #busy: boolean | undefined;
  readonly #groups: string[] | undefined;
  readonly #prefixes: Test | undefined;
  readonly #patterns: Test | undefined;
  readonly #names: Test | undefined;

  constructor(matcher: Matcher, historyDays?: number) {
    const { contact, anonymous, verification, numbers, to, busy, groups, prefixes, patterns, names } = matcher;
    this.#contact = contact;
    this.#anonymous = anonymous;
    this.#verification = verification;
    this.#numbers = numbers && new Set(numbers);
    this.#to = to && new Set(to.flatMap(spellingsOf));
    this.#busy = busy;
    this.#groups = groups?.map(fold);
    this.#prefixes = prefixes && hasPrefix(prefixes);
    this.#patterns = patterns && oncePerCaller(fitsPattern(patterns));
    this.#names = names && oncePerCaller(fitsName(names));
    this.lookBacks = lookBacksOf(matcher, historyDays);
  }

  matches(call: IncomingCall, past: readonly PastEvent[]): boolean {
    return this.matchesButForPast(call) && this.lookBacks.every((lookBack) => hasHappened(lookBack, past, call.at));
  }

  /** Whether the call fits all the keys that do not ask about the past. */
  matchesButForPast(call: IncomingCall): boolean {
    const { caller, listing } = call;
    const numbers = this.#numbers;
    return (
      (this.#contact ?? caller.contact) === caller.contact &&
      (this.#anonymous ?? caller.anonymous) === caller.anonymous &&
      (this.#busy ?? call.busy) === call.busy &&
      (!this.#to || (call.to !== null && this.#to.has(call.to))) &&
      (!this.#verification || this.#verification.includes(call.verification)) &&
      (!numbers || call.numbers.some((number) => numbers.has(number)) || numbers.has(call.formerly)) &&
      (!this.#groups || (listing !== undefined && this.#groups.some((group) => listing.isIn(group)))) &&
      (!this.#prefixes || this.#prefixes(call)) &&
      (!this.#patterns || this.#patterns(call)) &&
      (!this.#names || this.#names(call))
    );
  }
}

/** Remembers the result for the last caller, because a forecast asks about one caller thousands of times. */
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
    numbersToFit(call).some((number, index) =>
      lengths.some((length) => {
        const start = number.slice(0, length);
        return all.has(start) && (index === 0 || appliesToTwin(start, number));
      }),
    );
}

function fitsPattern(patterns: string[]): Test {
  const all = patterns.map((pattern) => ({ fits: compileWildcard(pattern), start: startOf(pattern) }));
  return (call) =>
    numbersToFit(call).some(
      (number, index) =>
        /^\+?\d+$/.test(number) &&
        all.some(({ fits, start }) => fits(number) && (index === 0 || appliesToTwin(start, number))),
    );
}

/** The digits before a pattern's first wildcard, by which we judge whether it applies to a caller's other spelling. */
function startOf(pattern: string): string {
  // Brazil's two spellings differ in length, so a pattern of one length can never fit the wrong one.
  const isBrazilianOfOneLength = pattern.startsWith('+55') && !pattern.includes('*');
  return isBrazilianOfOneLength ? '' : pattern.replace(/[?*].*/, '');
}

/** The spellings that prefixes and patterns are tried on. */
function numbersToFit({ numbers, formerly }: IncomingCall): readonly string[] {
  const isReadable = numbers.some((number) => /^\+|^\d{1,5}$/.test(number));
  // A number that only an older release could read goes on fitting what it did then.
  return isReadable || !formerly ? numbers : [formerly, ...numbers];
}

function fitsName(names: string[]): Test {
  // Greek has a second small sigma for the end of a word, which a wildcard would move.
  const caseless = (text: string): string => fold(text).replaceAll('ς', 'σ');
  const all = names.map((name) => compileWildcard(caseless(name)));
  return ({ caller }) => {
    const name = caseless(caller.name ?? '');
    return all.some((fits) => fits(name));
  };
}
