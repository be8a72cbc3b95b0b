// A whole rule in words.
import { QUIET } from '../../core/input/quiet-names.js';
import { isNumberList } from '../model/blocking.js';
import { type Placed, ringsThroughQuiet, rulesAbove } from '../model/order.js';
import { hasEnded, isPaused, isSwitchedOn, sendsAway } from '../model/rules.js';
import { showTime } from '../model/time.js';
import type { Matcher, Names, Rule, Window } from '../model/types.js';
import { inWords, quoted } from './lists.js';
import { describeMatcher, excludesForgeries } from './matchers.js';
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

const NOT_FORGED = ', if the number is not forged';

export interface RuleWords {
  lead: string;
  /** A condition with several parts is a list, since no sentence shows which of them must hold together. */
  lists: { title: string; items: string[] }[];
  rest: string;
}

/** `all` is the whole order with this rule in it. `zone` is the one in which the page shows times. */
export function describeRule({ rule, policy }: Placed, all: Placed[], zone: string, names: Names): RuleWords {
  const ownZone = policy?.timeZone ?? zone;
  const lists: RuleWords['lists'] = [];
  /** Gives the words for a sentence if there is only one part. Several become a list. */
  function inline(title: string, items: string[] = [], parts = items.length): string | undefined {
    if (parts <= 1) return items[0];
    lists.push({ title, items });
    return undefined;
  }
  function callers(title: string, matchers?: Matcher[]): string | undefined {
    const parts = matchers?.flatMap(Object.keys).length;
    // A condition that all of them share is told once.
    const isShared = Boolean(matchers?.length) && matchers?.every(excludesForgeries);
    const items = matchers?.map((matcher) => {
      if (!excludesForgeries(matcher)) return describeMatcher(matcher);
      return describeMatcher({ ...matcher, verification: undefined }) + (isShared ? '' : NOT_FORGED);
    });
    return inline(isShared ? title + NOT_FORGED : title, items, parts);
  }
  const times = (title: string, windows?: Window[]): string | undefined =>
    inline(
      title,
      windows?.map((each) => describeWindow(each, ownZone)),
    );

  const withName = (number: string): string => (names.has(number) ? `${names.get(number)} at ${number}` : number);
  const named = rule.when?.map((each) => (each.numbers ? { ...each, numbers: each.numbers.map(withName) } : each));
  const when = callers('Only these calls', named) ?? (rule.when ? 'the calls below' : 'all calls');
  const during = times('Only at these times', rule.during);
  const outside = times('Except at these times', rule.outside);
  const unless = callers('Except these calls', rule.unless);
  const clauses = [
    describeAction(rule, when),
    rule.name === QUIET && 'when you turn the switch on yourself',
    during,
    outside && `but not ${outside}`,
    ringsThroughQuiet(rule, all) && 'even when the phone is quiet',
  ];
  const sentences = [
    unless && `This does not apply to ${unless}`,
    rule.strategy === 'ringtone' && !ringsThroughQuiet(rule, all) && 'Quiet can still win over this rule',
    describeRivals(rule, all),
    describeScreeners(rule, all, names),
    (rule.during ?? rule.outside) && ownZone !== zone && `Its times are those of ${ownZone}`,
    ...describeState(rule, zone),
  ];
  const rest = sentences.flatMap((sentence) => (sentence ? `${sentence}.` : [])).join(' ');
  return { lead: `${clauses.filter(Boolean).join(', ')}.`, lists, rest };
}

/** A rule that rings through quiet can still lose to office hours, and its owner must not count on it then. */
function describeRivals(rule: Rule, all: Placed[]): string | undefined {
  if (!ringsThroughQuiet(rule, all)) return undefined;
  const above = rulesAbove(rule, all);
  const rivals = above.filter((each) => sendsAway(each.rule) && isSwitchedOn(each.rule) && !each.rule.when);
  return rivals.length > 0 ? `It gives way to ${mentionAll(rivals)}` : undefined;
}

/** Ringing through quiet does not get a caller past screening, though "always ring" sounds as if it did. */
function describeScreeners(rule: Rule, all: Placed[], names: Names): string | undefined {
  const { when } = rule;
  if (!when || !ringsThroughQuiet(rule, all)) return undefined;
  const screeners = rulesAbove(rule, all)
    .filter((each) => each.rule.strategy === 'screening' && isSwitchedOn(each.rule))
    .filter((each) => !when.every((callers) => spares(each.rule, callers, names)));
  return screeners.length > 0 ? `These callers may still be screened by ${mentionAll(screeners)}` : undefined;
}

/** Whether a screening rule is sure to leave these callers alone. A group may have numbers that are no contact. */
function spares(screener: Rule, { contact, numbers }: Matcher, names: Names): boolean {
  const sparesContacts = screener.unless?.some(fitsEveryContact) ?? false;
  if (contact && sparesContacts) return true;
  const isExcepted = (number: string): boolean =>
    screener.unless?.some((matcher) => isNumberList(matcher) && matcher.numbers?.includes(number)) ?? false;
  return numbers?.every((number) => isExcepted(number) || (sparesContacts && names.has(number))) ?? false;
}

/** A call with a forged number is not the contact's. */
function fitsEveryContact(matcher: Matcher): boolean {
  const conditions = Object.keys(matcher).filter((key) => key !== 'verification' || !excludesForgeries(matcher));
  return matcher.contact === true && conditions.length === 1;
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
