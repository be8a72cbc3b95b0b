// The whole idea: each strategy answers, or calls proceed() and builds on the answer beneath it.
import type { IncomingCall } from './callers/call.js';
import type { PastEvent } from './callers/past.js';
import { messageOf } from './input/errors.js';
import type { Conditions, NotApplying } from './rules/conditions.js';
import type { Activation } from './rules/rule.js';
import type { PhoneInfo } from './rules/settings.js';
import { type Answer, completeAnswer, type Strategy } from './strategy.js';

/** A rule made ready for calls. */
export interface Layer {
  rule: Activation;
  /** Undefined if it has been removed since the rule was written. */
  strategy: Strategy<object> | undefined;
  conditions: Conditions;
  /** The id of the policy that it comes from, or null. */
  policy: string | null;
}

export const OUTCOMES = ['answered', 'wrapped', 'not-reached', 'failed', 'skipped'] as const;

export type SkipReason = NotApplying | 'unknown-strategy' | 'emergency';

export interface TraceStep {
  name: string;
  strategy: string;
  outcome: (typeof OUTCOMES)[number];
  /** Why it was skipped, or how it failed. */
  reason: string | null;
  policy: string | null;
}

interface Resolution {
  answer: Answer;
  /** Outermost first. */
  trace: TraceStep[];
}

const PLAIN_RINGTONE = completeAnswer({ announcement: 'ringtone', action: 'ring' });

/** `layers` are outermost first. `past` is what has happened with this caller before. */
export function resolve(
  layers: readonly Layer[],
  call: IncomingCall,
  phone: PhoneInfo,
  past: readonly PastEvent[],
): Resolution {
  function whySkipped({ strategy, conditions }: Layer): SkipReason | null {
    if (call.emergency) return 'emergency';
    return strategy ? conditions.whySkipped(call, past) : 'unknown-strategy';
  }

  const trace = layers.map((layer): TraceStep => {
    const { rule, policy } = layer;
    const reason = whySkipped(layer);
    return { name: rule.name, strategy: rule.strategy, outcome: reason ? 'skipped' : 'not-reached', reason, policy };
  });

  function answerFrom(index: number): Answer {
    const layer = layers[index];
    const step = trace[index];
    if (!layer || !step) return PLAIN_RINGTONE;
    if (!layer.strategy || step.outcome === 'skipped') return answerFrom(index + 1);

    let inner: Answer | undefined;
    const proceed = (): Answer => {
      // Once the strategy has returned, a late proceed() must not rewrite the trace.
      if (step.outcome === 'not-reached') inner ??= answerFrom(index + 1);
      return { ...(inner ?? PLAIN_RINGTONE) };
    };
    try {
      const { options } = layer.rule;
      const answer = completeAnswer(layer.strategy.advertise({ call, phone, options, proceed }));
      step.outcome = inner ? 'wrapped' : 'answered';
      return answer;
    } catch (error) {
      step.outcome = 'failed';
      step.reason = messageOf(error).slice(0, 200);
      return inner ?? answerFrom(index + 1);
    }
  }

  return { answer: answerFrom(0), trace };
}
