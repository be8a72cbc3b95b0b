// Blocks callers without the editor: one number from the recent calls, or an imported list.
import { freeName, isPaused, newRule, withoutRule, withRule } from './rules.js';
import type { Matcher, Rule } from './types.js';

/** The group of contacts that an imported block list is put in. */
export const BLOCKED_GROUP = 'blocked';

const REJECT_PRIORITY = 90;

/** Whether a rule rejects by this one key, at all times. A rule that has been narrowed or lowered would not really block. */
function blocksBy(key: keyof Matcher, rule: Rule): boolean {
  const isNarrowed = Boolean(rule.unless ?? rule.during ?? rule.outside ?? rule.until);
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

export function withBlockedGroup(rules: readonly Rule[]): readonly Rule[] {
  const exists = rules.some((rule) => blocksBy('groups', rule) && rule.when?.[0]?.groups?.includes(BLOCKED_GROUP));
  return exists ? rules : [...rules, blockRule('Block list', { groups: [BLOCKED_GROUP] }, rules)];
}
