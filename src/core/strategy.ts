// What a strategy is given, and what it returns.
import type { IncomingCall } from './callers/call.js';
import type { PhoneInfo } from './rules/settings.js';

export const ACTIONS = ['ring', 'forward', 'voicemail', 'reject'] as const;
export const ALERTS = ['ringtone', 'vibrator', 'silent'] as const;

/** The SIP statuses that a call can be rejected with. */
export const REJECT_STATUSES = [404, 480, 486, 603, 607, 608] as const;
export type RejectStatus = (typeof REJECT_STATUSES)[number];
export const DECLINE = 603;

/** What screening asks a caller for: a digit, or a digit and then their name. */
export const CHALLENGES = ['digit', 'name'] as const;
export type Challenge = (typeof CHALLENGES)[number];

/** How a call is announced. */
export interface Answer {
  announcement: string;
  action: (typeof ACTIONS)[number];
  /** Null unless the action is `ring`. */
  alert: (typeof ALERTS)[number] | null;
  tone: string | null;
  screening: boolean;
  /** Null unless the call is screened, and then `digit` if absent. */
  challenge?: Challenge | null;
  /** Where a forwarded call goes: a number or a SIP URI. */
  target: string | null;
  /** What becomes of a ring that nobody picks up. */
  noAnswer?: NoAnswer | null;
  /** The SIP status that a rejected caller gets. Null unless the action is `reject`. */
  rejectStatus?: RejectStatus | null;
}

export interface NoAnswer {
  seconds: number;
  action: 'voicemail' | 'forward';
  target: string | null;
}

/** What a strategy returns. The rest defaults to a plain ring, or to null. */
export type PartialAnswer = Pick<Answer, 'announcement' | 'action'> & Partial<Answer>;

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
  /** Runs when a rule is written. Returns the options to store, or throws to refuse them. */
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

const isLine = (value: unknown): boolean => typeof value === 'string' && /^\P{Cc}{1,1000}$/u.test(value);

/** Fills in the defaults. Throws if a strategy returned nonsense, as plain JavaScript can. */
export function completeAnswer(result: PartialAnswer): Required<Answer> {
  if (result instanceof Promise) {
    // Left alone, its rejection would end the process.
    result.catch(() => {});
    throw new Error('It returned a promise, and strategies must be synchronous.');
  }
  if (typeof result !== 'object' || result === null) throw new Error('It returned no answer object.');
  const { announcement, action, tone = null, screening = false, target = null } = result;
  const alert = action === 'ring' ? (result.alert ?? 'ringtone') : null;
  if (!isLine(announcement)) throw new Error('Its "announcement" must be one line of text.');
  if (!ACTIONS.includes(action)) throw new Error(`Its "action" must be one of: ${ACTIONS.join(', ')}.`);
  if (alert !== null && !ALERTS.includes(alert)) throw new Error(`Its "alert" must be one of: ${ALERTS.join(', ')}.`);
  if (typeof screening !== 'boolean') throw new Error('Its "screening" must be true or false.');
  const challenge = screening ? (result.challenge ?? 'digit') : null;
  if (challenge !== null && !CHALLENGES.includes(challenge))
    throw new Error(`Its "challenge" must be one of: ${CHALLENGES.join(', ')}.`);
  if (tone !== null && !isLine(tone)) throw new Error('Its "tone" must be one line of text, or null.');
  if ((target !== null || action === 'forward') && !isLine(target)) {
    throw new Error('Its "target" must be a number or a SIP URI.');
  }
  const noAnswer = action === 'ring' && result.noAnswer ? checkNoAnswer(result.noAnswer) : null;
  const rejectStatus = action === 'reject' ? (result.rejectStatus ?? DECLINE) : null;
  if (rejectStatus !== null && !REJECT_STATUSES.includes(rejectStatus))
    throw new Error(`Its "rejectStatus" must be one of: ${REJECT_STATUSES.join(', ')}.`);
  return { announcement, action, alert, tone, screening, challenge, target, noAnswer, rejectStatus };
}

function checkNoAnswer({ seconds, action, target = null }: NoAnswer): NoAnswer {
  const leadsSomewhere =
    action === 'forward' ? isLine(target) : action === 'voicemail' && (target === null || isLine(target));
  if (Number.isInteger(seconds) && seconds > 0 && seconds <= 3_600 && leadsSomewhere)
    return Object.freeze({ seconds, action, target });
  throw new Error('Its "noAnswer" needs whole "seconds", and an "action" of voicemail, or of forward with a "target".');
}
