import type { IncomingCall } from '../callers/call.js';
import { CompiledMatcher } from '../callers/matchers.js';
import { type LookBack, lookBacksOf, type PastEvent } from '../callers/past.js';
import type { CalendarsByName } from '../time/calendar.js';
import { type OffReason, Schedule } from '../time/schedule.js';
import type { Zone } from '../time/zones.js';
import type { Activation } from './rule.js';

/** Why a rule does not apply to a call. */
export type NotApplying = OffReason | 'caller-not-matched' | 'caller-excepted';

/** Whether a rule applies to a call. What it then answers is its strategy's business. */
export class Conditions extends Schedule {
  /** All that its matchers ask about a caller's past. */
  readonly lookBacks: readonly LookBack[];
  readonly #historyDays: number | undefined;
  /** The rule is kept only until its matchers are compiled, which waits for the first call that needs them. */
  #rule: Activation | undefined;
  #when: CompiledMatcher[] | undefined;
  #unless: CompiledMatcher[] | undefined;

  constructor(rule: Activation, zone: Zone | undefined, calendars: CalendarsByName, historyDays?: number) {
    super(rule, zone, calendars);
    this.#rule = rule;
    const matchers = [...(rule.when ?? []), ...(rule.unless ?? [])];
    this.#historyDays = historyDays;
    this.lookBacks = matchers.flatMap((matcher) => lookBacksOf(matcher, historyDays));
  }

  compileMatchers(): void {
    if (!this.#rule) return;
    this.#when = this.#rule.when?.map((matcher) => new CompiledMatcher(matcher, this.#historyDays));
    this.#unless = this.#rule.unless?.map((matcher) => new CompiledMatcher(matcher, this.#historyDays));
    this.#rule = undefined;
  }

  /** Null if it applies. */
  whySkipped(call: IncomingCall, past: readonly PastEvent[]): NotApplying | null {
    const off = this.whyOff(call.at);
    if (off) return off;
    this.compileMatchers();
    if (this.#when && !anyMatches(this.#when, call, past)) return 'caller-not-matched';
    return this.#unless && anyMatches(this.#unless, call, past) ? 'caller-excepted' : null;
  }

  /** Those of its look-backs that can change what `whySkipped` says of this call. */
  lookBacksFor(call: IncomingCall): LookBack[] {
    if (this.whyOff(call.at)) return [];
    this.compileMatchers();
    const when = this.#when?.filter((matcher) => matcher.matchesButForPast(call));
    if (when?.length === 0) return [];
    const unless = this.#unless?.filter((matcher) => matcher.matchesButForPast(call));
    return [...stillToAsk(when), ...stillToAsk(unless)];
  }
}

/** Of matchers that fit a call but for its past, one that asks nothing settles the whole list. */
function stillToAsk(matchers: CompiledMatcher[] = []): LookBack[] {
  const isSettled = matchers.some(({ lookBacks }) => lookBacks.length === 0);
  return isSettled ? [] : matchers.flatMap(({ lookBacks }) => lookBacks);
}

function anyMatches(matchers: CompiledMatcher[], call: IncomingCall, past: readonly PastEvent[]): boolean {
  for (const matcher of matchers) if (matcher.matches(call, past)) return true;
  return false;
}
