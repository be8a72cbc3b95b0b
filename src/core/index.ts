// `ringstack/core`: all that runs without Node.
// To learn how it works, start at `resolve` in stack.ts, which is the whole idea. phone.ts then runs calls through it.

export type { Arrival } from './callers/arrival.js';
export type { Call, Caller } from './callers/call.js';
export type { Disposition } from './input/disposition.js';
export { InputError } from './input/errors.js';
export type {
  ActivationInput,
  ActivationPatch,
  ContactInput,
  DispositionReport,
  Matcher,
  OutgoingCall,
  PhoneInput,
  PolicyInput,
  QuietChange,
  Window,
} from './input/schemas.js';
export { type Decision, type Memory, Phone, type PhoneOptions, type PhoneView, type Span } from './phone.js';
export { Policy, type PolicyOptions, type PolicyView } from './policy.js';
export type { Quiet } from './quiet.js';
export type { Activation } from './rules/rule.js';
export type { TraceStep } from './stack.js';
export { strategies } from './strategies/index.js';
export type { Answer, Challenge, NoAnswer, RejectStatus } from './strategy.js';
export { defineStrategy, type Strategy, type StrategyContext, type StrategyTable } from './strategy.js';
export type { CalendarStretch } from './time/calendar.js';
export type { Warning } from './warnings/warnings.js';
