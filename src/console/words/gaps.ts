// What a rule still lacks. A part that is left empty is never dropped, since that would widen the rule to everyone.
import type { Matcher, Rule, Strategy, Window } from '../model/types.js';
import { quoted } from './lists.js';
import { OPTION_LABELS } from './strategies.js';

/** The first thing to fill in, or undefined if the rule is ready to be tried. */
export function findGap(rule: Rule, others: readonly Rule[], strategy: Strategy | undefined): string | undefined {
  const { name, options, when = [], unless = [], during = [], outside = [] } = rule;
  if (name.trim() === '') return 'Give the rule a name.';
  if (others.some((other) => other.name === name))
    return `There is a rule named ${quoted(name)} already. Choose another name.`;
  if (Number.isNaN(rule.priority)) return 'Give the rule a priority.';
  const missing = strategy?.options.required?.find(
    (key) => options[key] === undefined && strategy.options.properties?.[key]?.default === undefined,
  );
  if (missing) return `Fill in ${quoted(OPTION_LABELS.get(`${rule.strategy} ${missing}`)?.label ?? missing)}.`;
  if (when.some(hasEmptyList)) return 'Say which callers this rule is for.';
  if (unless.some(hasEmptyList)) return 'Say which callers are the exception.';
  return [...during, ...outside].map(gapInWindow).find(Boolean);
}

const hasEmptyList = (matcher: Matcher): boolean =>
  Object.values(matcher).some((value) => Array.isArray(value) && value.length === 0);

function gapInWindow({ calendar, start, end, days, from, to, startDate }: Window): string | undefined {
  if (calendar === '') return 'Choose a calendar, or add one.';
  if ([start, end, from, to].includes('')) return 'Fill in when the time starts and ends.';
  if (days?.length === 0) return 'Tick at least one day.';
  return startDate === '' ? 'Choose a first day or a last day.' : undefined;
}
