// Quiet mode has no state of its own. This file reads it from the stack, and quiet-switch.ts changes it there.
import { QUIET, QUIET_STRATEGIES, SWITCH_STRATEGIES, type SwitchStrategy } from './input/quiet-names.js';
import type { Matcher } from './input/schemas.js';
import type { Activation } from './rules/rule.js';
import type { Layer } from './stack.js';
import { endOf } from './time/search.js';
import { DAY, isoOrNull } from './time/time.js';

export interface Quiet {
  enabled: boolean;
  /** When quiet will end by itself, or null. */
  until: string | null;
  /** The rules that make the phone quiet now, outermost first. */
  by: string[];
  /** What the switch does with a call, and for whom it does not. Other rules in `by` have their own. */
  strategy: SwitchStrategy;
  unless: Matcher[];
  /** What a stranger calling now would get. */
  announcement: string;
}

/** Quiet mode is made by the switch, and by any discreet or silent rule that is not only for some callers. */
export function isQuiet({ rule, strategy }: Layer): boolean {
  if (strategy === undefined) return false;
  return rule.name === QUIET || (QUIET_STRATEGIES.includes(rule.strategy) && !rule.when);
}

/** The rules that make the phone quiet at an instant, outermost first. */
export function quietRulesAt(layers: readonly Layer[], at: number): Activation[] {
  return layers.filter((layer) => isQuiet(layer) && !layer.conditions.whyOff(at)).map(({ rule }) => rule);
}

export function quietAt(layers: readonly Layer[], now: number): Omit<Quiet, 'announcement'> {
  const by = quietRulesAt(layers, now).map(({ name }) => name);
  const end = by.length > 0 ? endOfQuiet(layers, now) : null;
  return { enabled: by.length > 0, until: isoOrNull(end), by, ...settingsOfSwitch(layers.map(({ rule }) => rule)) };
}

export function settingsOfSwitch(stack: readonly Activation[]): Pick<Quiet, 'strategy' | 'unless'> {
  const rule = stack.find(({ name }) => name === QUIET);
  const strategy = SWITCH_STRATEGIES.find((each) => each === rule?.strategy) ?? 'discreet';
  return { strategy, unless: rule?.unless ?? [] };
}

// The search for the end can take 10 ms, so its result is kept with the stack. It holds until the end that it found.
const lastSearch = new WeakMap<readonly Layer[], { searchedAt: number; end: number | null }>();

function endOfQuiet(layers: readonly Layer[], now: number): number | null {
  const last = lastSearch.get(layers);
  if (last && last.searchedAt <= now && now < (last.end ?? last.searchedAt + DAY)) return last.end;
  const schedules = layers.filter(isQuiet).map(({ conditions }) => conditions);
  const end = endOf(schedules, now);
  lastSearch.set(layers, { searchedAt: now, end });
  return end;
}
