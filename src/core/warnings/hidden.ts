// Proves that no call can reach a rule: for each kind of caller that it is for, and at each time that it is on, some
// rule outside it answers first.

import { ANYONE, ComparableMatcher } from '../callers/compare-matchers.js';
import { isSame } from '../input/json.js';
import { QUIET } from '../input/quiet-names.js';
import { calendarsIn, calendarsOf } from '../rules/rule.js';
import type { Layer } from '../stack.js';
import { strategies } from '../strategies/index.js';
import type { Schedule } from '../time/schedule.js';
import { firstInstant } from '../time/search.js';
import { periodsOf } from '../time/timeline.js';
import { hasLastDay } from '../time/windows.js';

/** These never call `proceed()`. `forward` does for a loop, and a custom strategy may do anything. */
const ALWAYS_ANSWER: unknown[] = [
  strategies.ringtone,
  strategies.discreet,
  strategies.silent,
  strategies.voicemail,
  strategies.reject,
];

// These bound the work for a full stack under ten full policies. A rule that is not reached by then gets no warning.
const MAX_COMPARISONS = 5_000_000;
const MAX_SEARCHES = 300;

interface Callers {
  when: ComparableMatcher[];
  unless: ComparableMatcher[];
}

/** Each method is a generator that pauses between small pieces of work, so that a service can do other work too. */
export class HiddenRules {
  readonly #now: number;
  readonly #callers = new Map<Layer, Callers>();
  #comparisonsLeft = MAX_COMPARISONS;
  #searchesLeft = MAX_SEARCHES;

  constructor(now: number) {
    this.#now = now;
  }

  /** The rules that together hide this one, outermost first. None if it may be reached. */
  findCause(inner: Layer, outside: readonly Layer[]): Generator<undefined, Layer[]> {
    return this.findCover(
      inner,
      outside.filter(({ strategy }) => ALWAYS_ANSWER.includes(strategy)),
    );
  }

  /** Some of the other rules, of which one applies to each call that this one applies to. None if that is not sure. */
  *findCover(inner: Layer, others: readonly Layer[]): Generator<undefined, Layer[]> {
    const candidates = others.filter(isLasting);
    if (candidates.length === 0) return [];
    const causes = new Set<Layer>();
    let proven: Layer[] = [];
    for (const matcher of this.#callersOf(inner).when) {
      const answering: Layer[] = [];
      for (const outer of candidates) {
        if (this.#appliesToAll(outer, matcher, inner)) answering.push(outer);
        yield;
      }
      // Most of a rule's matchers are hidden by the same rules, which need only one proof.
      const isProven = proven.length > 0 && proven.every((layer) => answering.includes(layer));
      if (!isProven) proven = yield* this.#coveringInTime(inner, answering);
      if (proven.length === 0) return [];
      for (const layer of proven) causes.add(layer);
    }
    return candidates.filter((layer) => causes.has(layer));
  }

  /** Whether the outer rule applies to every caller who fits this matcher and is no exception to the inner rule. */
  #appliesToAll(outer: Layer, matcher: ComparableMatcher, inner: Layer): boolean {
    if (this.#comparisonsLeft <= 0) return false;
    const { when, unless } = this.#callersOf(outer);
    const innerExceptions = this.#callersOf(inner).unless;
    this.#comparisonsLeft -= when.length;
    if (!when.some((each) => matcher.implies(each))) return false;
    this.#comparisonsLeft -= unless.length * (1 + innerExceptions.length);
    return unless.every(
      (exception) => exception.excludes(matcher) || innerExceptions.some((each) => exception.implies(each)),
    );
  }

  /** Some of these rules, of which one is on whenever the inner rule is. None if there is a gap between them. */
  *#coveringInTime(inner: Layer, outers: Layer[]): Generator<undefined, Layer[]> {
    const withSameTimes = outers.find(
      (outer) => hasSameTimes(outer, inner) && outer.conditions.snoozedUntil <= this.#now,
    );
    if (withSameTimes) return [withSameTimes];
    // A calendar may be replaced at any time, so it only proves something about two rules that both follow it.
    const comparable = inOneZone(
      inner,
      outers.filter(({ rule }) => calendarsOf(rule).length === 0),
    );
    if (!(yield* this.#covers(comparable, inner))) return [];
    // The warning should name one rule where one is enough.
    for (const outer of comparable.length > 1 ? comparable : [])
      if (yield* this.#covers([outer], inner)) return [outer];
    return comparable;
  }

  *#covers(outers: Layer[], inner: Layer): Generator<undefined, boolean> {
    if (outers.length === 0 || this.#searchesLeft-- <= 0) return false;
    yield;
    const off = outers.map(({ conditions }) => conditions);
    return firstInstant({ on: withAnyCalendar(inner), off }, this.#now) === 'never';
  }

  #callersOf(layer: Layer): Callers {
    const known = this.#callers.get(layer);
    if (known) return known;
    const { when, unless = [] } = layer.rule;
    const callers = {
      when: when?.map((matcher) => new ComparableMatcher(matcher)) ?? [ANYONE],
      unless: unless.map((matcher) => new ComparableMatcher(matcher)),
    };
    this.#callers.set(layer, callers);
    return callers;
  }
}

/** When a rule could be on, whatever its calendars come to hold. */
export function withAnyCalendar({ rule, conditions }: Layer): Schedule {
  const during = calendarsIn(rule.during).length > 0 ? undefined : conditions.during;
  const outside = calendarsIn(rule.outside).length > 0 ? undefined : conditions.outside;
  return conditions.with({ during, outside });
}

/** The quiet switch and rules that will end are meant to hide others for a while. */
function isLasting({ rule }: Layer): boolean {
  const willEnd = rule.until !== null || (rule.during?.every(hasLastDay) ?? false);
  return rule.enabled && rule.name !== QUIET && !willEnd;
}

function hasSameTimes(a: Layer, b: Layer): boolean {
  return a.policy === b.policy && isSame([a.rule.during, a.rule.outside], [b.rule.during, b.rule.outside]);
}

/** Daily windows can be compared only on one clock, and a policy may have another zone than the phone. */
function inOneZone(inner: Layer, outers: Layer[]): Layer[] {
  const needsClock = (schedule: Schedule): boolean => periodsOf([schedule]).length > 0;
  const zone = [inner, ...outers].map(({ conditions }) => conditions).find(needsClock)?.zone;
  return outers.filter(({ conditions }) => !needsClock(conditions) || conditions.zone === zone);
}
