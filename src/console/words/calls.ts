// What became of a call and why, in words.
import { QUIET } from '../../core/input/quiet-names.js';
import { screens } from '../model/rules.js';
import type { Caller, Decision, TraceStep } from '../model/types.js';
import { capitalised } from './lists.js';
import { mention } from './rules.js';

const OUTCOMES = new Map([
  ['ringtone', 'Rings'],
  ['vibrator', 'Vibrates'],
  ['silent', 'Silent'],
  ['voicemail', 'Voicemail'],
  ['rejected', 'Blocked'],
  ['forward', 'Forwarded'],
]);

/** An announcement of the API in the page's words. What a custom strategy has added stays as it is. */
export function describeOutcome(announcement: string): string {
  return announcement.replace(/^[a-z]+(?=$|,| with | to )/, (word) => OUTCOMES.get(word) ?? word);
}

export function describePastOutcome(announcement: string): string {
  return describeOutcome(announcement.replace(/^ringtone\b/, 'Rang').replace(/^vibrator\b/, 'Vibrated'));
}

export const ENDINGS: Record<NonNullable<Decision['disposition']>, string> = {
  answered: 'Answered',
  missed: 'Missed',
  declined: 'Declined',
  voicemail: 'Went to voicemail',
  forwarded: 'Went elsewhere',
  'failed-screening': 'Failed screening',
};

export function describeCaller({ name, number, anonymous }: Caller): string {
  const shown = anonymous ? 'Hidden number' : (number ?? '');
  return name && name !== shown ? `${name} · ${shown}` : shown;
}

const SKIPPED = new Map([
  ['disabled', 'was off'],
  ['expired', 'had ended'],
  ['snoozed', 'was paused'],
  ['off-schedule', 'does not apply at that time'],
  ['caller-not-matched', 'is for other callers'],
  ['caller-excepted', 'makes an exception for this caller'],
  ['emergency', 'never stops an emergency call'],
  ['unknown-strategy', 'needs something that is no longer installed'],
]);

/** What a rule did, as the rest of a sentence that starts with its name. */
export function describeStep({ outcome, reason }: Pick<TraceStep, 'outcome' | 'reason'>): string {
  if (outcome === 'skipped') return SKIPPED.get(reason ?? '') ?? `was skipped: ${reason}`;
  if (outcome === 'failed') return `failed: ${reason}`;
  return { answered: 'decided', wrapped: 'also applied', 'not-reached': 'was not needed' }[outcome];
}

const EMERGENCY = 'It counts as a call back from the emergency services, which always rings.';
const NO_RULE = 'No rule stopped it from ringing';

const tell = (step: TraceStep): string => capitalised(`${mention(step.name, step.policy)} ${describeStep(step)}`);

/** The one rule that best explains a call. */
export function describeReason({ trace, disposition }: Decision): string {
  if (trace[0]?.reason === 'emergency') return EMERGENCY;
  const screener = trace.find(screens);
  const decider = trace.find(({ outcome }) => outcome === 'answered');
  const wrapper = trace.find(({ outcome }) => outcome === 'wrapped');
  const cause = (disposition === 'failed-screening' && screener) || (decider ?? wrapper);
  if (cause) return `Because of ${mention(cause.name, cause.policy)}.`;
  // That a contact is not screened needs no telling. That they rang at night does.
  const lenient = trace.find(({ strategy, reason }) => reason === 'caller-excepted' && strategy !== 'screening');
  return `${lenient ? tell(lenient) : NO_RULE}.`;
}

/** First the rule that decided, and then those above it that shaped the call or might have. */
export function describeWhy({ trace, stale }: Decision): string {
  if (trace[0]?.reason === 'emergency') return EMERGENCY;
  const decider = trace.find(({ outcome }) => outcome === 'answered');
  const above = decider ? trace.slice(0, trace.indexOf(decider)) : trace;
  const sentences = [
    decider ? `Because of ${mention(decider.name, decider.policy)}` : NO_RULE,
    ...above.filter(isWorthTelling).map(tell),
    stale && 'The database was down, so the last known rules were used',
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}

function isWorthTelling({ name, reason }: TraceStep): boolean {
  const isSwitchOff = name === QUIET && reason === 'disabled';
  return reason !== 'caller-not-matched' && !isSwitchOff;
}
