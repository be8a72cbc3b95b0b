import type { Answer, PartialAnswer } from './answer.js';
import type { IncomingCall } from './callers/call.js';
import type { Settings } from './rules/settings.js';

export interface PhoneInfo extends Settings {
  readonly id: string;
}

export interface StrategyContext<Options> {
  call: IncomingCall;
  phone: PhoneInfo;
  options: Readonly<Options>;
  /** The answer of the strategies beneath this one, as `super` would give it. */
  proceed(): Answer;
}

export interface Strategy<Options = Record<string, unknown>> {
  name: string;
  description: string;
  /** Higher is further out and runs first. 50 if absent. */
  priority?: number;
  /** A JSON Schema. With none, the strategy takes no options. */
  options?: object;
  /** Runs once on activation. Returns the options to store, or throws to refuse them. */
  prepare?(options: Options, phone: PhoneInfo): Options;
  /** Must be pure and synchronous. */
  advertise(context: StrategyContext<Options>): PartialAnswer;
}

/** Strategies by name. Compose one by spreading: `{ ...strategies, flash }`. */
export type StrategyTable = Readonly<Record<string, Strategy<object>>>;

/** Only adds types: a strategy is a plain object. */
export function defineStrategy<Options extends object = Record<string, unknown>>(
  strategy: Strategy<Options>,
): Strategy<Options> {
  return strategy;
}
