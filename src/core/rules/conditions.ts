import type { IncomingCall } from '../callers/call.js';
import { CompiledMatcher, type RepeatRange, repeatRange } from '../callers/matchers.js';
import type { CalendarsByName } from '../time/calendar.js';
import { type OffReason, Schedule } from '../time/schedule.js';
import type { Zone } from '../time/zones.js';
import type { Activation } from './rule.js';

/** Why a rule does not apply to a call. */
export type NotApplying = OffReason | 'caller-not-matched' | 'caller-excepted';

/** Whether a rule applies to a call. What it then answers is its strategy's business. */
export class Conditions extends Schedule {
  /** The ages of the earlier calls that its matchers ask about. */
  readonly repeats: readonly RepeatRange[];
  /** The rule is kept only until its matchers are compiled, which waits for the first call that needs them. */
  #rule: Activation | undefined;
  #when: CompiledMatcher[] | undefined;
  #unless: CompiledMatcher[] | undefined;

  constructor(rule: Activation, zone: Zone | undefined, calendars: CalendarsByName) {
    super(rule, zone, calendars);
    this.#rule = rule;
    const matchers = [...(rule.when ?? []), ...(rule.unless ?? [])];
    this.repeats = matchers.flatMap(({ repeat }) => (repeat ? repeatRange(repeat) : []));
  }

  compileMatchers(): void {
    if (!this.#rule) return;
    this.#when = this.#rule.when?.map((matcher) => new CompiledMatcher(matcher));
    this.#unless = this.#rule.unless?.map((matcher) => new CompiledMatcher(matcher));
    this.#rule = undefined;
  }

  /** Null if it applies. */
  whySkipped(call: IncomingCall, earlier: readonly number[]): NotApplying | null {
    const off = this.whyOff(call.at);
    if (off) return off;
    this.compileMatchers();
    if (this.#when && !anyMatches(this.#when, call, earlier)) return 'caller-not-matched';
    return this.#unless && anyMatches(this.#unless, call, earlier) ? 'caller-excepted' : null;
  }
}

function anyMatches(matchers: CompiledMatcher[], call: IncomingCall, earlier: readonly number[]): boolean {
  for (const matcher of matchers) if (matcher.matches(call, earlier)) return true;
  return false;
}
