// What the page needs to know about single rules.

import { QUIET, QUIET_STRATEGIES } from '../../core/input/quiet-names.js';
import { isDivertingSwitch, SILENT_PRIORITY } from '../../core/rules/order.js';
import { isAhead } from './time.js';
import type { Rule, Strategy, TraceStep } from './types.js';

export const silences = ({ name, strategy }: Rule): boolean => name === QUIET || QUIET_STRATEGIES.includes(strategy);

/** Whether the calls that a rule takes never reach the phone. */
export const sendsAway = ({ name, strategy }: Rule): boolean =>
  name !== QUIET && ['reject', 'voicemail', 'forward'].includes(strategy);

/** Whether a step of a call's trace had the caller screened. */
export const screens = ({ strategy, outcome }: TraceStep): boolean => strategy === 'screening' && outcome === 'wrapped';

/** Whether one of a reply's `notes` is about this rule. */
export const isAboutRule = (name: string, note: string): boolean =>
  note.startsWith(`The rule ${JSON.stringify(name)} `);

/** Whether the `notes` of a reply say that this rule counts as quiet mode, or has counted. */
export const isNotedAsQuiet = (name: string, notes: string[] = []): boolean =>
  notes.some((note) => isAboutRule(name, note) && /" count(s|ed) as quiet mode/.test(note));

export const hasEnded = ({ until }: Rule): boolean => until !== null && !isAhead(until);

export const isPaused = ({ snoozedUntil }: Rule): boolean => isAhead(snoozedUntil);

export const isSwitchedOn = (rule: Rule): boolean => rule.enabled && !hasEnded(rule);

export const isUnconditional = ({ during, outside, when, unless }: Rule): boolean =>
  !during && !outside && !when && !unless;

/** The priority that the service gives a rule that names none. */
export function usualPriority(rule: Rule, strategies: Strategy[]): number {
  if (isDivertingSwitch(rule)) return SILENT_PRIORITY;
  return strategies.find(({ name }) => name === rule.strategy)?.priority ?? rule.priority;
}

export function newRule(fields: Pick<Rule, 'name' | 'strategy' | 'priority'> & Partial<Rule>): Rule {
  return { options: {}, enabled: true, until: null, snoozedUntil: null, ...fields };
}

/** Adding a rule must never replace another. */
export function freeName(stem: string, rules: readonly Rule[]): string {
  const taken = new Set(rules.map(({ name }) => name));
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem} ${count}`;
  return name;
}

/** Puts a rule in the place of its namesake, or last. */
export function withRule(rules: readonly Rule[], rule: Rule): Rule[] {
  if (!rules.some(({ name }) => name === rule.name)) return [...rules, rule];
  return rules.map((each) => (each.name === rule.name ? rule : each));
}

export const withoutRule = (rules: readonly Rule[], name: string | undefined): Rule[] =>
  rules.filter((rule) => rule.name !== name);
