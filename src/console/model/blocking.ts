// Blocks callers without the editor: one number from the recent calls, or an imported list.
import { isSame } from '../../core/input/json.js';
import { freeName, isPaused, newRule, withoutRule, withRule } from './rules.js';
import type { Matcher, Rule } from './types.js';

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

/** Whether a rule rejects some callers at all hours, while it is on. */
export const blocksCallers = ({ strategy, during, outside, when }: Rule): boolean =>
  strategy === 'reject' && !during && !outside && when !== undefined;

/** Names the numbers in a rule of their own, so that they stay blocked whatever becomes of a list that has them too. */
export function withBlocked(rules: readonly Rule[], numbers: string[]): Rule[] {
  // An exception to a rule with hours is no earlier Unblock, and must outlast this block.
  const others = rules.map((rule) => (blocksCallers(rule) ? withoutExceptions(rule, numbers) : rule));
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

/** Takes the number out of the rules that name it, and lets it past the other `blockers`. */
export function withUnblocked(rules: readonly Rule[], number: string, blockers: Rule[]): readonly Rule[] {
  const lists = listsIn(rules);
  const others = blockers.filter((rule) => !lists.includes(rule));
  let result = withException(rules, others, number);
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

const namesGroup = (matcher: Matcher, group: string): boolean =>
  `${Object.keys(matcher)}` === 'groups' && Boolean(matcher.groups?.some((each) => isSameGroup(each, group)));

/** Whether a rule rejects all of a group, whenever it is on. */
export const blocksGroup = ({ strategy, when = [] }: Rule, group: string): boolean =>
  strategy === 'reject' && when.some((matcher) => namesGroup(matcher, group));

export const findGroupBlock = (rules: readonly Rule[], group: string): Rule | undefined =>
  rules.find((rule) => blocksBy('groups', rule) && blocksGroup(rule, group));

/** The lists share one rule, so that a caller who is unblocked gets past them all. */
export function withBlockedGroup(rules: readonly Rule[], group: string): readonly Rule[] {
  if (findGroupBlock(rules, group)) return rules;
  const shared = rules.find((rule) => blocksBy('groups', rule) && /^block list/i.test(rule.name));
  if (!shared) return [...rules, blockRule('Block list', { groups: [group] }, rules)];
  return withRule(rules, { ...shared, when: [{ groups: [...groupsIn(shared), group] }] });
}

/** A rule that is left with no caller goes too. */
export function withoutBlockedGroup(rules: readonly Rule[], group: string): Rule[] {
  const without = (matcher: Matcher): Matcher[] => {
    if (!namesGroup(matcher, group)) return [matcher];
    const groups = matcher.groups?.filter((each) => !isSameGroup(each, group)) ?? [];
    return groups.length > 0 ? [{ groups }] : [];
  };
  const edited = rules.map((rule) =>
    blocksGroup(rule, group) ? { ...rule, when: rule.when?.flatMap(without) } : rule,
  );
  return edited.filter(({ when }) => when?.length !== 0);
}

const groupsIn = (rule: Rule): string[] => rule.when?.[0]?.groups ?? [];

/** Blocks the numbers of entries of an address book by rule. One that ends in * is a range. */
export function withBlockedEntries(rules: readonly Rule[], all: string[]): readonly Rule[] {
  const whole = all.filter((number) => !number.endsWith('*'));
  const prefixes = all.filter((number) => number.endsWith('*')).map((range) => range.slice(0, -1));
  const result = whole.length > 0 ? withBlocked(rules, whole) : rules;
  return prefixes.length > 0 ? [...result, blockRule('Blocked ranges', { prefixes }, result)] : result;
}
