// Blocks callers without the editor: one number from the recent calls, or an imported list.
import { freeName, isPaused, newRule, withoutRule, withRule } from './rules.js';
import type { Matcher, Rule } from './types.js';

/** The group of contacts that an imported block list is put in. */
export const BLOCKED_GROUP = 'blocked';

const REJECT_PRIORITY = 90;

/** A block list stays one when single callers have been let past it. */
const hasOnlyUnblockedNumbers = (key: keyof Matcher, { unless = [] }: Rule): boolean =>
  unless.every((matcher) => key === 'groups' && isNumberList(matcher));

const isNumberList = (matcher: Matcher): boolean => `${Object.keys(matcher)}` === 'numbers';

/** Whether a rule rejects by this one key, at all times. A rule that has been narrowed or lowered would not really block. */
function blocksBy(key: keyof Matcher, rule: Rule): boolean {
  const isNarrowed = Boolean(rule.during ?? rule.outside ?? rule.until) || !hasOnlyUnblockedNumbers(key, rule);
  const isInForce = rule.enabled && !isPaused(rule) && rule.priority >= REJECT_PRIORITY;
  return rule.strategy === 'reject' && isInForce && !isNarrowed && `${rule.when?.flatMap(Object.keys)}` === key;
}

const blockRule = (stem: string, matcher: Matcher, rules: readonly Rule[]): Rule =>
  newRule({ name: freeName(stem, rules), strategy: 'reject', priority: REJECT_PRIORITY, when: [matcher] });

const listsIn = (rules: readonly Rule[]): Rule[] => rules.filter((rule) => blocksBy('numbers', rule));
const numbersIn = (list: Rule): string[] => list.when?.[0]?.numbers ?? [];

export const isBlocked = (rules: readonly Rule[], number: string): boolean =>
  listsIn(rules).some((list) => numbersIn(list).includes(number));

export function withBlocked(rules: readonly Rule[], number: string): Rule[] {
  const list = listsIn(rules).find(({ name }) => /^blocked/i.test(name));
  if (!list) return [...rules, blockRule('Blocked', { numbers: [number] }, rules)];
  return withRule(rules, { ...list, when: [{ numbers: [...numbersIn(list), number] }] });
}

export function withUnblocked(rules: readonly Rule[], number: string): readonly Rule[] {
  let result = rules;
  for (const list of listsIn(rules)) {
    const numbers = numbersIn(list).filter((each) => each !== number);
    result = numbers.length > 0 ? withRule(result, { ...list, when: [{ numbers }] }) : withoutRule(result, list.name);
  }
  return result;
}

/** False if the rule's lists of numbers show that it is not for this one, as after an Unblock. */
export function mayFit({ when, unless = [] }: Rule, number: string | null): boolean {
  if (number === null) return true;
  const isExcepted = unless.some((matcher) => isNumberList(matcher) && matcher.numbers?.includes(number));
  return !isExcepted && (when?.some(({ numbers }) => numbers?.includes(number) ?? true) ?? true);
}

/** Lets one number past a rule that blocks it among others. */
export function withException(rules: readonly Rule[], rule: Rule, number: string): Rule[] {
  const { unless = [] } = rule;
  const list = unless.find(isNumberList);
  const numbers = [...(list?.numbers ?? []), number];
  return withRule(rules, { ...rule, unless: [...unless.filter((matcher) => matcher !== list), { numbers }] });
}

export const findGroupBlock = (rules: readonly Rule[]): Rule | undefined =>
  rules.find((rule) => blocksBy('groups', rule) && rule.when?.[0]?.groups?.includes(BLOCKED_GROUP));

export const withBlockedGroup = (rules: readonly Rule[]): readonly Rule[] =>
  findGroupBlock(rules) ? rules : [...rules, blockRule('Block list', { groups: [BLOCKED_GROUP] }, rules)];
