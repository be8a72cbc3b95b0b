import type { IncomingCall } from '../callers/call.js';
import { compileMatcher, type RepeatRange, repeatRange, type Test } from '../callers/matchers.js';
import type { Strategy } from '../strategy.js';
import { compileWindow, isInside, type Period } from '../time/windows.js';
import type { Zone } from '../time/zones.js';
import type { Activation } from './rule.js';

type SkipReason =
  'disabled' | 'expired' | 'snoozed' | 'off-schedule' | 'caller-not-matched' | 'caller-excepted' | 'unknown-strategy';

/** An activation made ready for calls. It knows whether it applies; the strategy knows what to answer. */
export class Layer {
  readonly activation: Activation;
  readonly strategy: Strategy<object> | undefined;
  readonly zone: Zone | undefined;
  readonly until: number;
  readonly snoozedUntil: number;
  readonly during: Period[] | undefined;
  readonly outside: Period[] | undefined;
  readonly #when: Test[] | undefined;
  readonly #unless: Test[] | undefined;

  constructor(activation: Activation, strategy: Strategy<object> | undefined, zone: Zone | undefined) {
    const { until, snoozedUntil, during, outside, when, unless } = activation;
    this.activation = activation;
    this.strategy = strategy;
    this.zone = zone;
    this.until = until ? Date.parse(until) : Infinity;
    this.snoozedUntil = snoozedUntil ? Date.parse(snoozedUntil) : -Infinity;
    this.during = during?.map(compileWindow);
    this.outside = outside?.map(compileWindow);
    this.#when = when?.map(compileMatcher);
    this.#unless = unless?.map(compileMatcher);
  }

  /** Why this call passes it by, or null if it applies. */
  whySkipped(call: IncomingCall, earlier: readonly number[]): SkipReason | null {
    const off = this.whyOff(call.at);
    if (off) return off;
    if (this.#when && !this.#when.some((test) => test(call, earlier))) return 'caller-not-matched';
    if (this.#unless?.some((test) => test(call, earlier))) return 'caller-excepted';
    return null;
  }

  /** Why it is off at this instant, whoever calls, or null if it is on. */
  whyOff(at: number): SkipReason | null {
    if (!this.strategy) return 'unknown-strategy';
    if (!this.activation.enabled) return 'disabled';
    if (at >= this.until) return 'expired';
    if (!this.onSchedule(at)) return 'off-schedule';
    if (at < this.snoozedUntil) return 'snoozed';
    return null;
  }

  onSchedule(at: number): boolean {
    const { during, outside, zone } = this;
    if (!zone) return true;
    return (!during || isInside(during, zone, at)) && !(outside && isInside(outside, zone, at));
  }
}

/** The different ranges that a stack's repeat matchers ask about. */
export function repeatsOf(layers: readonly Layer[]): RepeatRange[] {
  const matchers = layers.flatMap(({ activation: { enabled, when = [], unless = [] } }) =>
    enabled ? [...when, ...unless] : [],
  );
  const ranges = matchers.flatMap(({ repeat }) => (repeat ? repeatRange(repeat) : []));
  return [...new Map(ranges.map((range) => [`${range.min} ${range.max}`, range])).values()];
}
