// The stored form of a decision. Positions stand in for names, which more than halves its size.
import type { Decision } from '../core/phone.js';
import type { TraceStep } from '../core/stack.js';
import { iso } from '../core/time/time.js';

type CallRecord = [
  id: string,
  revision: number,
  announcement: string,
  action: Decision['action'],
  alert: Decision['alert'],
  tone: string | null,
  screening: boolean,
  target: string | null,
  stale: boolean,
  callerName: string | null,
  contact: boolean,
  groups: readonly string[],
  /** Name, strategy, outcome and reason of each step in turn. Then, if there is any, what format 1 had no place for. */
  ...trace: (string | null | Extras)[],
];

interface Extras {
  noAnswer?: Decision['noAnswer'];
  /** Of each step. */
  policies?: (string | null)[];
}

export function encodeRecord(decision: Decision): string {
  const { id, revision, announcement, action, alert, tone, screening, target, stale, caller } = decision;
  const record: CallRecord = [
    id,
    revision,
    announcement,
    action,
    alert,
    tone,
    screening,
    target,
    stale,
    caller.name,
    caller.contact,
    caller.groups,
  ];
  for (const step of decision.trace) record.push(step.name, step.strategy, step.outcome, step.reason);
  const policies = decision.trace.some(({ policy }) => policy) ? decision.trace.map(({ policy }) => policy) : undefined;
  if (decision.noAnswer || policies) record.push({ noAnswer: decision.noAnswer ?? undefined, policies });
  return JSON.stringify(record);
}

/** The phone, the time and the caller's number have columns of their own. */
export function decodeRecord(json: string, phone: string, at: number, number: string | null): Decision {
  const record: CallRecord = JSON.parse(json);
  const [id, revision, announcement, action, alert, tone, screening, target, stale, name, contact, groups, ...steps] =
    record;
  const { noAnswer = null, policies } = (steps.length % 4 === 1 ? steps.pop() : {}) as Extras;
  return {
    ...{ id, phone, at: iso(at), revision, announcement, action, alert, tone, screening, target, noAnswer, stale },
    caller: { number, name, anonymous: number === null, contact, groups },
    trace: Array.from({ length: steps.length / 4 }, (_, index) => {
      const [name, strategy, outcome, reason] = steps.slice(index * 4, index * 4 + 4);
      return { name, strategy, outcome, reason, policy: policies?.[index] ?? null } as TraceStep;
    }),
  };
}
