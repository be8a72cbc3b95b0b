// The stored form of a decision. Positions stand in for names, which makes it a third of the size.
import type { Decision } from '../core/phone.js';
import type { TraceStep } from '../core/stack.js';
import { iso } from '../core/time.js';

type Step = [name: string, strategy: string, outcome: TraceStep['outcome'], reason: string | null];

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
  trace: Step[],
];

export function encodeRecord(decision: Decision): string {
  const { id, revision, announcement, action, alert, tone, screening, target, stale, caller } = decision;
  const trace = decision.trace.map((step): Step => [step.name, step.strategy, step.outcome, step.reason]);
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
    trace,
  ];
  return JSON.stringify(record);
}

/** The phone, the time and the caller's number have columns of their own. */
export function decodeRecord(json: string, phone: string, at: number, number: string | null): Decision {
  const record: CallRecord = JSON.parse(json);
  const [id, revision, announcement, action, alert, tone, screening, target, stale, name, contact, groups, trace] =
    record;
  return {
    ...{ id, phone, at: iso(at), revision, announcement, action, alert, tone, screening, target, stale },
    caller: { number, name, anonymous: number === null, contact, groups },
    trace: trace.map(([name, strategy, outcome, reason]) => ({ name, strategy, outcome, reason })),
  };
}
