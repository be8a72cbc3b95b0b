// The stored form of a decision. Positions and codes stand in for names, which makes it a fifth of the size.
import type { IncomingCall } from '../core/callers/call.js';
import type { Decision } from '../core/phone.js';
import type { PastCall } from '../core/replay.js';
import { OUTCOMES, type SkipReason, type TraceStep } from '../core/stack.js';
import { DECLINE } from '../core/strategy.js';
import { iso } from '../core/time/time.js';

/** How every format begins. Format 1 goes on with four fields for each step of the trace, and later ones with `Tail`. */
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
const HEAD_LENGTH: Head['length'] = 12;

type Tail = [steps: Steps, noAnswer: Decision['noAnswer'], ...Partial<CallFacts>];

/** Since format 3. With these, a call can be decided again under other rules. */
type CallFacts = [
  rejectStatus: Decision['rejectStatus'],
  to: string | null,
  busy: boolean,
  verification: Decision['verification'],
  /** Only where the address book's name has taken its place in `callerName`. */
  networkName: string | null,
  emergency: boolean,
  diversions: number,
  /** Since format 4. It stays last, because that is how SQL tells a screened call. */
  challenge: Decision['challenge'],
];

/** Each step is a name and a code. `StepDetails` follow them where the code cannot tell everything. */
type Steps = (string | number | StepDetails)[];
type StepDetails = [strategy: string, policy: string | null, failure: string | null];

/** How a step of a trace ended: its outcome, or for a skipped one the reason. */
type Ending = Exclude<TraceStep['outcome'], 'skipped'> | SkipReason;

// A step's code is its ending's code, plus 16 times its strategy's place in STRATEGIES.
// The codes and places are stored, so they never change. A new ending does not compile until it has a code here,
// which must be below 16.
const ENDING_CODES: Record<Ending, number> = {
  answered: 0,
  wrapped: 1,
  'not-reached': 2,
  failed: 3,
  disabled: 4,
  expired: 5,
  snoozed: 6,
  'off-schedule': 7,
  'caller-not-matched': 8,
  'caller-excepted': 9,
  'unknown-strategy': 10,
  emergency: 11,
};
const ENDINGS_BY_CODE = new Map(Object.entries(ENDING_CODES).map(([ending, code]) => [code, ending]));
const CODES_PER_STRATEGY = 16;
/** Place 0 stands for a custom strategy, whose name is in the step's details. */
const STRATEGIES = ['', 'ringtone', 'discreet', 'silent', 'screening', 'forward', 'voicemail', 'reject', 'no-answer'];

export function encodeRecord(decision: Decision, call: IncomingCall): string {
  const { id, revision, announcement, action, alert, tone, screening, target, stale, caller } = decision;
  const record: [...Head, ...Tail] = [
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
    encodeSteps(decision.trace),
    decision.noAnswer,
    decision.rejectStatus,
    decision.to,
    decision.busy,
    decision.verification,
    caller.contact ? call.name : null,
    call.emergency,
    call.diversions,
    decision.challenge,
  ];
  return JSON.stringify(record);
}

/** A pattern for SQL's `like` that fits every record with this action. The action follows the announcement's quote. */
export const patternOfAction = (action: Decision['action']): string => `%","${action}",%`;

/** What the record of a call that rings has in it: its action, and then the start of its alert. */
export const RINGS = '","ring","';

/** A record, with what is stored beside it. */
export interface RecordedCall {
  record: string;
  at: number;
  caller: string | null;
  disposition: Decision['disposition'];
}

export function decodeRecord(call: RecordedCall, phone: string): Decision {
  return decode(call, phone).decision;
}

/** The call as it came, as far as its record tells. */
export function decodePastCall(call: RecordedCall, phone: string): PastCall {
  const { decision, networkName, emergency, diversions } = decode(call, phone);
  const { id, caller, to, busy, verification, trace } = decision;
  // Before format 3, an emergency shows only in the trace.
  const wasEmergency = emergency ?? trace.some(({ reason }) => reason === 'emergency');
  const name = caller.contact ? networkName : caller.name;
  const facts = { name, to, busy, verification, emergency: wasEmergency, diversions };
  return { id, at: call.at, number: call.caller, facts, disposition: call.disposition };
}

/** A decision, and the facts of its call that a decision does not show. Records before format 3 lack those. */
interface Decoded {
  decision: Decision;
  networkName: string | null | undefined;
  emergency: boolean | undefined;
  diversions: number | undefined;
}

function decode({ record, at, caller: number, disposition }: RecordedCall, phone: string): Decoded {
  const [head, tail, format1Steps] = takeApart(record);
  const [id, revision, announcement, action, alert, tone, screening, target, stale, name, contact, groups] = head;
  const [steps, noAnswer, rejectStatus, to = null, busy = false, verification = null, ...rest] = tail;
  const [networkName, emergency, diversions, challenge = screening ? 'digit' : null] = rest;
  const decision: Decision = {
    id,
    phone,
    at: iso(at),
    revision,
    announcement,
    action,
    alert,
    tone,
    screening,
    challenge,
    target,
    noAnswer,
    rejectStatus: rejectStatus ?? (action === 'reject' ? DECLINE : null),
    stale,
    caller: { number, name, anonymous: number === null, contact, groups },
    to,
    busy,
    verification,
    disposition,
    trace: format1Steps ? decodeFormat1Steps(format1Steps) : decodeSteps(steps),
  };
  return { decision, networkName, emergency, diversions };
}

function takeApart(json: string): [head: Head, tail: Tail, format1Steps?: unknown[]] {
  const fields: unknown[] = JSON.parse(json);
  const head = fields.slice(0, HEAD_LENGTH) as Head;
  const rest = fields.slice(HEAD_LENGTH);
  const isFormat1 = !Array.isArray(rest[0]);
  return isFormat1 ? [head, [[], null], rest] : [head, rest as Tail];
}

function encodeSteps(trace: TraceStep[]): Steps {
  const steps: Steps = [];
  for (const { name, strategy, outcome, reason, policy } of trace) {
    const ending = outcome === 'skipped' ? (reason as SkipReason) : outcome;
    const strategyPlace = Math.max(STRATEGIES.indexOf(strategy), 0);
    steps.push(name, ENDING_CODES[ending] + CODES_PER_STRATEGY * strategyPlace);
    const failure = outcome === 'failed' ? reason : null;
    if (strategyPlace === 0 || policy !== null || failure !== null) steps.push([strategy, policy, failure]);
  }
  return steps;
}

function decodeSteps(steps: Steps): TraceStep[] {
  return steps.flatMap((code, index) => {
    if (typeof code !== 'number') return [];
    const name = steps[index - 1];
    const following = steps[index + 1];
    const builtIn = STRATEGIES[Math.floor(code / CODES_PER_STRATEGY)];
    const [strategy, policy, failure] = Array.isArray(following) ? following : [builtIn, null, null];
    const ending = ENDINGS_BY_CODE.get(code % CODES_PER_STRATEGY);
    const isOutcome = OUTCOMES.some((outcome) => outcome === ending);
    const [outcome, reason] = isOutcome ? [ending, failure] : ['skipped', ending];
    return { name, strategy, outcome, reason, policy } as TraceStep;
  });
}

/** Records of format 1 are never rewritten. They list the name, strategy, outcome and reason of each step in turn. */
function decodeFormat1Steps(fields: unknown[]): TraceStep[] {
  return Array.from({ length: fields.length / 4 }, (_, index) => {
    const [name, strategy, outcome, reason] = fields.slice(index * 4, index * 4 + 4);
    return { name, strategy, outcome, reason, policy: null } as TraceStep;
  });
}
