// A whole rule in sentences. Every part of the page describes rules with this, so that none tells half of one.
import { QUIET } from '../../core/input/quiet-names.js';
import { type Placed, ringsThroughQuiet } from '../model/order.js';
import { hasEnded, isPaused, isSwitchedOn, sendsAway } from '../model/rules.js';
import { showTime } from '../model/time.js';
import type { Rule, Window } from '../model/types.js';
import { inWords, quoted } from './lists.js';
import { describeMatchers } from './matchers.js';
import { describeAction } from './strategies.js';
import { describeWindow } from './windows.js';

export const titleOf = (name: string): string => (name === QUIET ? 'The quiet switch' : name);

/** A rule's name inside a sentence. */
export function mention(name: string, policy?: string | null): string {
  if (name === QUIET) return 'the quiet switch';
  return policy ? `${quoted(name)} of the policy ${policy}` : quoted(name);
}

export const mentionAll = (rules: Placed[]): string =>
  inWords(
    rules.map(({ rule, policy }) => mention(rule.name, policy?.id)),
    'and',
  );

/** `all` is the whole order with this rule in it. `zone` is the one in which the page shows times. */
export function describeRule({ rule, policy }: Placed, all: Placed[], zone: string): string {
  const ownZone = policy?.timeZone ?? zone;
  const times = (windows: Window[]): string => windows.map((each) => describeWindow(each, ownZone)).join(', and ');
  const { when, unless, during, outside } = rule;
  const clauses = [
    describeAction(rule, when ? describeMatchers(when) : 'all calls'),
    rule.name === QUIET && 'while the switch is on',
    during && times(during),
    outside && `but not ${times(outside)}`,
    ringsThroughQuiet(rule, all) && 'even when the phone is quiet',
  ];
  const sentences = [
    clauses.filter(Boolean).join(', '),
    unless && `This does not apply to ${describeMatchers(unless)}`,
    rule.strategy === 'ringtone' && !ringsThroughQuiet(rule, all) && 'Quiet can still win over this rule',
    describeRivals(rule, all),
    (during ?? outside) && ownZone !== zone && `Its times are those of ${ownZone}`,
    ...describeState(rule, zone),
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}

/** A rule that rings through quiet can still lose to office hours, and its owner must not count on it then. */
function describeRivals(rule: Rule, all: Placed[]): string | undefined {
  if (!ringsThroughQuiet(rule, all)) return undefined;
  const above = all.slice(
    0,
    all.findIndex((each) => each.rule === rule),
  );
  const rivals = above.filter((each) => sendsAway(each.rule) && isSwitchedOn(each.rule) && !each.rule.when);
  return rivals.length > 0 ? `It gives way to ${mentionAll(rivals)}` : undefined;
}

function describeState(rule: Rule, zone: string): string[] {
  const { name, enabled, until, snoozedUntil } = rule;
  // Whether the phone is quiet is told in one place, beside the switch.
  if (name === QUIET) return [];
  const sentences: string[] = [];
  if (!enabled) sentences.push('Switched off');
  if (snoozedUntil && isPaused(rule)) sentences.push(`Paused until ${showTime(snoozedUntil, zone)}`);
  if (until) sentences.push(`${hasEnded(rule) ? 'Ended' : 'Ends'} ${showTime(until, zone)}`);
  return sentences;
}
