// Finds the rules that the reply to a change has to say something about.
import { quote } from '../../core/input/errors.js';
import { isSame } from '../../core/input/json.js';
import { notesOnDisabled, notesOnWritten } from '../../core/quiet-notes.js';
import { stackOrder } from '../../core/rules/order.js';
import type { Activation } from '../../core/rules/rule.js';
import type { Input, RuleInput } from './input.js';

type Stack = readonly Activation[];

export function notesOn({ strategies, quiet }: Input, before: Stack, after: Stack): string[] {
  const sent = strategies?.map((rule): RuleInput => (typeof rule === 'string' ? { name: rule } : rule));
  return after.flatMap((rule) => {
    const old = before.find(({ name }) => name === rule.name);
    const asSent = sent?.find(({ name, strategy }) => (name ?? strategy) === rule.name);
    // In a request that has both, quiet mode is changed after the rules.
    const wasEnabled = asSent ? asSent.enabled !== false : old?.enabled;
    if (quiet !== undefined && wasEnabled && !rule.enabled) return notesOnDisabled(rule);
    const isCopied = quiet === undefined && !isSame(old, rule);
    return asSent || isCopied ? [...notesOnWritten(rule), ...notesOnScreening(rule, after)] : [];
  });
}

/** Screening lies beneath a forward unless it is given a priority. That gets no warning, since it still screens other calls. */
function notesOnScreening(rule: Activation, stack: Stack): string[] {
  if (rule.strategy !== 'screening' || rule.options.forwards !== true) return [];
  const forwards = stack.filter(({ strategy }) => strategy === 'forward');
  if (forwards.some((forward) => stackOrder(forward, rule) <= 0) || forwards.length === 0) return [];
  const highest = Math.max(...forwards.map(({ priority }) => priority));
  return [
    `The rule ${quote(rule.name)} screens only the forwards beneath it, and there is none. Give it a priority above ${highest}.`,
  ];
}
