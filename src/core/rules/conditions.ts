import type { IncomingCall } from '../callers/call.js';
import { compileMatcher, type Test } from '../callers/matchers.js';
import { type OffReason, Schedule } from '../time/schedule.js';
import type { Zone } from '../time/zones.js';
import type { Activation } from './rule.js';

/** Whether a rule applies to a call. What it then answers is its strategy's business. */
export class Conditions extends Schedule {
  readonly #rule: Activation;
  #tests: { when?: Test[]; unless?: Test[] } | undefined;

  constructor(rule: Activation, zone: Zone | undefined) {
    super(rule, zone);
    this.#rule = rule;
  }

  /** Null if it applies. */
  whySkipped(
    call: IncomingCall,
    earlier: readonly number[],
  ): OffReason | 'caller-not-matched' | 'caller-excepted' | null {
    const off = this.whyOff(call.at);
    if (off) return off;
    this.#tests ??= { when: this.#rule.when?.map(compileMatcher), unless: this.#rule.unless?.map(compileMatcher) };
    const { when, unless } = this.#tests;
    if (when && !when.some((test) => test(call, earlier))) return 'caller-not-matched';
    return unless?.some((test) => test(call, earlier)) ? 'caller-excepted' : null;
  }
}
