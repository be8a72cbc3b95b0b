// Blocks callers without the editor: one number from the recent calls, or an imported list.
import { isSame } from '../../core/input/json.js';
import { freeName, isPaused, newRule, withoutRule, withRule } from './rules.js';
import type { Contact, Matcher, Rule } from './types.js';

const REJECT_PRIORITY = 90;

/** A block list stays one when single callers have been let past it. */
const hasOnlyUnblockedNumbers = (key: keyof Matcher, { unless = [] }: Rule): boolean =>
  unless.every((matcher) => key === 'groups' && isNumberList(matcher));

export const isNumberList = (matcher: Matcher): boolean => `${Object.keys(matcher)}` === 'numbers';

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

/** Names the numbers in a rule of their own, so that they stay blocked whatever becomes of a list that has them too. */
export function withBlocked(rules: readonly Rule[], numbers: string[]): Rule[] {
  const others = rules.map((rule) => (rule.strategy === 'reject' ? withoutExceptions(rule, numbers) : rule));
  const list = listsIn(others).find(({ name }) => /^blocked/i.test(name));
  if (!list) return [...others, blockRule('Blocked', { numbers }, rules)];
  return withRule(others, { ...list, when: [{ numbers: [...new Set([...numbersIn(list), ...numbers])] }] });
}

function withoutExceptions(rule: Rule, numbers: string[]): Rule {
  const unless = rule.unless?.flatMap((matcher) => {
    if (!isNumberList(matcher)) return [matcher];
    const left = matcher.numbers?.filter((number) => !numbers.includes(number)) ?? [];
    return left.length > 0 ? [{ numbers: left }] : [];
  });
  return isSame(unless, rule.unless) ? rule : { ...rule, unless: unless?.length ? unless : undefined };
}

/** Takes the number out of the rules that name it, and past the `blockers` and the block lists that are its `groups`. */
export function withUnblocked(
  rules: readonly Rule[],
  number: string,
  blockers: Rule[],
  groups: readonly string[],
): readonly Rule[] {
  const lists = listsIn(rules);
  const byGroup = rules.filter((rule) => blocksBy('groups', rule) && groups.some((group) => blocksGroup(rule, group)));
  let result = withException(
    rules,
    [...blockers, ...byGroup].filter((rule) => !lists.includes(rule)),
    number,
  );
  for (const list of lists) {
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

/** Lets one number past some of the rules. */
export function withException(rules: readonly Rule[], obstacles: Rule[], number: string): Rule[] {
  return rules.map((rule) => {
    if (!obstacles.includes(rule)) return rule;
    const { unless = [] } = rule;
    const list = unless.find(isNumberList);
    const numbers = [...new Set([...(list?.numbers ?? []), number])];
    return { ...rule, unless: [...unless.filter((matcher) => matcher !== list), { numbers }] };
  });
}

const isSameGroup = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** Whether a rule rejects all of a group at all hours, while it is on. */
export function blocksGroup({ strategy, during, outside, when = [] }: Rule, group: string): boolean {
  const namesIt = (matcher: Matcher): boolean =>
    `${Object.keys(matcher)}` === 'groups' && Boolean(matcher.groups?.some((each) => isSameGroup(each, group)));
  return strategy === 'reject' && !during && !outside && when.some(namesIt);
}

export const findGroupBlock = (rules: readonly Rule[], group: string): Rule | undefined =>
  rules.find((rule) => blocksBy('groups', rule) && blocksGroup(rule, group));

/** The lists share one rule, so that a caller who is unblocked gets past them all. */
export function withBlockedGroup(rules: readonly Rule[], group: string): readonly Rule[] {
  if (findGroupBlock(rules, group)) return rules;
  const shared = rules.find((rule) => blocksBy('groups', rule) && /^block list/i.test(rule.name));
  if (!shared) return [...rules, blockRule('Block list', { groups: [group] }, rules)];
  return withRule(rules, { ...shared, when: [{ groups: [...groupsIn(shared), group] }] });
}

export function withoutBlockedGroup(rules: readonly Rule[], group: string): readonly Rule[] {
  const rule = findGroupBlock(rules, group);
  if (!rule) return rules;
  const groups = groupsIn(rule).filter((each) => !isSameGroup(each, group));
  return groups.length > 0 ? withRule(rules, { ...rule, when: [{ groups }] }) : withoutRule(rules, rule.name);
}

const groupsIn = (rule: Rule): string[] => rule.when?.[0]?.groups ?? [];

/** Blocks the numbers of some contacts by rule. A number that ends in * is a range. */
export function withBlockedEntries(rules: readonly Rule[], entries: Contact[]): readonly Rule[] {
  const all = entries.flatMap(({ numbers }) => numbers);
  const whole = all.filter((number) => !number.endsWith('*'));
  const prefixes = all.filter((number) => number.endsWith('*')).map((range) => range.slice(0, -1));
  const result = whole.length > 0 ? withBlocked(rules, whole) : rules;
  return prefixes.length > 0 ? [...result, blockRule('Blocked ranges', { prefixes }, result)] : result;
}
