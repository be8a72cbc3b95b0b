// Rules and traces in plain words.
import type { Activation, Caller, Decision, Matcher, TraceStep, Window } from 'ringstack/core';
import { showTime } from './time.js';

export const DAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

const REASONS: Record<string, string> = {
  disabled: 'switched off',
  expired: 'ended',
  snoozed: 'snoozed',
  'off-schedule': 'not its time',
  'caller-not-matched': 'not for this caller',
  'caller-excepted': 'this caller is an exception',
  emergency: 'an emergency call always rings',
  'unknown-strategy': 'its strategy is not installed',
};

export const hasEnded = ({ until }: Partial<Activation>): boolean =>
  Boolean(until) && Date.parse(until ?? '') <= Date.now();

/** Such as "silent, Mon to Fri 22:00 to 07:00, unless family". */
export function describeRule(rule: Activation): string {
  return [describeStrategy(rule), describeConditions(rule)].filter(Boolean).join(', ');
}

function describeStrategy({ strategy, options }: Activation): string {
  if (strategy === 'no-answer' && options.seconds)
    return `no answer in ${options.seconds} s goes to ${options.to ?? 'voicemail'}`;
  const settings = Object.entries(options).map(
    ([key, value]) => `${key} ${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return strategy + (settings.length === 0 ? '' : `${'to' in options ? '' : ' with'} ${settings.join(', ')}`);
}

export function describeConditions(rule: Partial<Activation>): string {
  const { during, outside, when, unless, until, snoozedUntil } = rule;
  return [
    during?.length && few(during.map(describeWindow)),
    outside?.length && `outside ${few(outside.map(describeWindow), 'and')}`,
    when?.length && `only for ${describeMatchers(when)}`,
    unless?.length && `unless ${describeMatchers(unless)}`,
    until && `${hasEnded(rule) ? 'ended' : 'until'} ${showTime(until)}`,
    snoozedUntil && Date.parse(snoozedUntil) > Date.now() && `snoozed until ${showTime(snoozedUntil)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export const describeMatchers = (matchers: Matcher[]): string => few(matchers.map(describeMatcher));

function few(list: string[], joiner = 'or'): string {
  return (list.length > 4 ? [...list.slice(0, 3), `${list.length - 3} more`] : list).join(` ${joiner} `);
}

function describeWindow({ days, from, to, startDate, endDate }: Window): string {
  const dates =
    startDate && endDate
      ? [...new Set([startDate, endDate])].map(describeDate).join(' to ') +
        (startDate.length === 5 ? ' every year' : '')
      : (startDate && `from ${startDate}`) || (endDate && `through ${endDate}`);
  const hours = from === to ? from && from !== '00:00' && `24 hours from ${from}` : `${from} to ${to}`;
  return [days ? describeDays(days) : !dates && 'every day', dates, hours].filter(Boolean).join(' ');
}

/** 12-24 reads as 24 Dec, since nobody agrees on which half is the month. */
function describeDate(date: string): string {
  if (date.length > 5) return date;
  return new Date(`2000-${date}`).toLocaleDateString('en-GB', { timeZone: 'UTC', day: 'numeric', month: 'short' });
}

function describeDays(days: string[]): string {
  const chosen = DAYS.filter((day) => days.includes(day.toLowerCase()));
  if (chosen.length === DAYS.length) return 'every day';
  const isRun = chosen.length > 2 && DAYS.join().includes(chosen.join());
  return isRun ? `${chosen[0]} to ${chosen.at(-1)}` : chosen.join(chosen.length === 2 ? ' and ' : ', ');
}

function describeMatcher(matcher: Matcher): string {
  const { numbers, prefixes, patterns, names, groups, contact, anonymous, verification, repeat } = matcher;
  const gap = repeat?.minGapSeconds ? `, at least ${repeat.minGapSeconds} s apart` : '';
  return [
    numbers && few(numbers),
    prefixes && `numbers starting ${few(prefixes)}`,
    patterns && `numbers like ${few(patterns)}`,
    names && few(names.map((name) => (name === '' ? 'callers with no name' : `the name “${name}”`))),
    groups && few(groups),
    contact !== undefined && (contact ? 'contacts' : 'non-contacts'),
    anonymous !== undefined && (anonymous ? 'anonymous callers' : 'callers who show a number'),
    verification && `verification ${few(verification)}`,
    repeat &&
      `${(repeat.count ?? 1) === 1 ? 'a second call' : `a caller with ${repeat.count} other calls`} within ${repeat.withinMinutes ?? 15} min${gap}`,
  ]
    .filter(Boolean)
    .join(' and ');
}

export function describeStep({ outcome, reason }: Pick<TraceStep, 'outcome' | 'reason'>): string {
  if (outcome === 'skipped') return `skipped: ${REASONS[reason ?? ''] ?? reason}`;
  if (outcome === 'failed') return `failed: ${reason}`;
  return { answered: 'answered', wrapped: 'built on the answer below', 'not-reached': 'not reached' }[outcome];
}

export function describeCaller({ name, number, anonymous }: Caller): string {
  const shown = anonymous ? 'Anonymous' : (number ?? '');
  return name && name !== shown ? `${name} (${shown})` : shown;
}

/** The steps that shaped a decision, and those that might have. Rules for other callers are left out. */
export function describeWhy({ trace, stale }: Decision): string {
  if (trace[0]?.reason === 'emergency') return REASONS.emergency ?? '';
  const answered = trace.findIndex((step) => step.outcome === 'answered');
  const steps = trace
    .slice(0, answered < 0 ? undefined : answered + 1)
    .filter(({ reason }) => reason !== 'caller-not-matched')
    .map((step) => `“${step.name}”${step.policy ? ` of the policy ${step.policy}` : ''} ${describeStep(step)}`);
  return [...steps, answered < 0 && 'the plain ringtone answered', stale && 'the database was down']
    .filter(Boolean)
    .join('; ');
}
