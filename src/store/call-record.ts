// The stored form of a decision. Positions and codes stand in for names, which makes it a fifth of the size.
import type { Decision } from '../core/phone.js';
import type { TraceStep } from '../core/stack.js';
import { iso } from '../core/time/time.js';

type Head = [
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
];

/** Each step is its name and a code, and then what cannot be told from those: `[strategy, policy, reason]`. */
type Steps = (string | number | (string | null)[])[];

// Stored, so append only. A step's code is its place in the first list, plus its strategy's in the second times 16.
const ENDINGS = [
  ...['answered', 'wrapped', 'not-reached', 'failed'],
  ...[
    'disabled',
    'expired',
    'snoozed',
    'off-schedule',
    'caller-not-matched',
    'caller-excepted',
    'unknown-strategy',
    'emergency',
  ],
];
const SKIPPED_FROM = 4;
const STRATEGIES = ['', 'ringtone', 'discreet', 'silent', 'screening', 'forward', 'voicemail', 'reject', 'no-answer'];

export function encodeRecord(decision: Decision): string {
  const { id, revision, announcement, action, alert, tone, screening, target, stale, caller, noAnswer } = decision;
  const steps: Steps = [];
  for (const { name, strategy, outcome, reason, policy } of decision.trace) {
    const ending = ENDINGS.indexOf(outcome === 'skipped' ? (reason ?? '') : outcome);
    const known = Math.max(STRATEGIES.indexOf(strategy), 0);
    steps.push(name, ending + 16 * known);
    if (known === 0 || policy !== null || outcome === 'failed')
      steps.push([strategy, policy, outcome === 'failed' ? reason : null]);
  }
  return JSON.stringify([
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
    steps,
    noAnswer,
  ]);
}

/** The phone, the time and the caller's number have columns of their own. */
export function decodeRecord(json: string, phone: string, at: number, number: string | null): Decision {
  const [id, revision, announcement, action, alert, tone, screening, target, stale, name, contact, groups, ...rest]: [
    ...Head,
    ...unknown[],
  ] = JSON.parse(json);
  const isFormat1 = !Array.isArray(rest[0]);
  return {
    ...{ id, phone, at: iso(at), revision, announcement, action, alert, tone, screening, target },
    noAnswer: isFormat1 ? null : (rest[1] as Decision['noAnswer']),
    stale,
    caller: { number, name, anonymous: number === null, contact, groups },
    trace: isFormat1 ? decodeFormat1(rest) : decodeSteps(rest[0] as Steps),
  };
}

function decodeSteps(steps: Steps): TraceStep[] {
  return steps.flatMap((code, index) => {
    if (typeof code !== 'number') return [];
    const more = steps[index + 1];
    const [strategy = STRATEGIES[code >> 4], policy = null, failure = null] = Array.isArray(more) ? more : [];
    const ending = ENDINGS[code % 16];
    const [outcome, reason] = code % 16 < SKIPPED_FROM ? [ending, failure] : ['skipped', ending];
    return { name: steps[index - 1], strategy, outcome, reason, policy } as TraceStep;
  });
}

/** These stay as they were written: the name, strategy, outcome and reason of each step in turn. */
function decodeFormat1(fields: unknown[]): TraceStep[] {
  return Array.from({ length: fields.length / 4 }, (_, index) => {
    const [name, strategy, outcome, reason] = fields.slice(index * 4, index * 4 + 4);
    return { name, strategy, outcome, reason, policy: null } as TraceStep;
  });
}
