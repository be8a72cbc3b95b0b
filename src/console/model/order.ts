// The order in which a call meets the rules. The API lists them the other way round, with the last one first.
import { ABOVE_QUIET, SILENT_PRIORITY, stackOrder } from '../../core/rules/order.js';
import { silences } from './rules.js';
import type { PolicyView, Rule } from './types.js';

/** A rule, and the policy that it comes from if it is not the phone's own. */
export interface Placed {
  rule: Rule;
  policy?: PolicyView;
}

/** A rule that is being edited, and its index in the API's list. The index decides between equal priorities. */
export interface Draft {
  rule: Rule;
  index: number;
}

/** From the top down, as the service sorts them. */
export function inOrder(own: readonly Rule[], policies: readonly PolicyView[] = []): Placed[] {
  const placed: Placed[] = [
    ...policies.flatMap((policy) => policy.strategies.map((rule) => ({ rule, policy }))),
    ...own.map((rule) => ({ rule })),
  ];
  return placed.sort((a, b) => stackOrder(a.rule, b.rule)).reverse();
}

export const withDraft = (others: readonly Rule[], { rule, index }: Draft): Rule[] => others.toSpliced(index, 0, rule);

/** The quiet switch counts even before it has a rule, because it can be turned on at any time. */
function highestQuietPriority(all: Placed[]): number {
  return Math.max(SILENT_PRIORITY, ...all.filter(({ rule }) => silences(rule)).map(({ rule }) => rule.priority));
}

export const priorityAboveQuiet = (all: Placed[]): number => Math.max(ABOVE_QUIET, highestQuietPriority(all) + 1);

/** The rules of `all` that a call meets before this one. */
export function rulesAbove(rule: Rule | undefined, all: Placed[]): Placed[] {
  const position = all.findIndex((each) => each.rule === rule);
  return all.slice(0, position);
}

/** Whether a rule of `all` rings aloud, and comes before everything that can make the phone quiet. */
export function ringsThroughQuiet(rule: Rule, all: Placed[]): boolean {
  if (rule.strategy !== 'ringtone') return false;
  const isAboveSwitch = rule.priority > SILENT_PRIORITY || (rule.priority === SILENT_PRIORITY && Boolean(rule.when));
  return isAboveSwitch && !rulesAbove(rule, all).some((each) => silences(each.rule));
}

/** The draft one place up (-1) or down (1). Where a tie leaves no room there, it goes on to the next free place. */
export function moved(draft: Draft, step: -1 | 1, others: readonly Rule[], policies: readonly PolicyView[]): Draft {
  const orderWith = (each: Draft): Placed[] => inOrder(withDraft(others, each), policies);
  const positionOf = (each: Draft): number => orderWith(each).findIndex(({ rule }) => rule === each.rule);
  const wanted = positionOf(draft) + step;
  const neighbour = orderWith(draft)[wanted]?.rule;
  if (!neighbour) return draft;

  const withPriority = (priority: number, index: number): Draft => ({ rule: { ...draft.rule, priority }, index });
  const past = withPriority(neighbour.priority - step, draft.index);
  const indexes = [...others.keys(), others.length];
  const ties = [neighbour.priority, past.rule.priority].flatMap((priority) =>
    indexes.map((index) => withPriority(priority, index)),
  );
  return [past, ...ties].find((each) => positionOf(each) === wanted) ?? past;
}
