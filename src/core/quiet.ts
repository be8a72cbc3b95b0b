// Quiet mode has no state of its own: it is read from the stack, and switched by editing the stack.

import { InputError } from './input/errors.js';
import type { QuietChange } from './input/schemas.js';
import {
  type Activation,
  isScheduled,
  QUIET,
  QUIET_STRATEGIES,
  type ReadContext,
  readEnd,
  readRule,
  withRule,
} from './rules/rule.js';
import type { Layer } from './stack.js';
import { iso, isoOrNull } from './time/time.js';
import { endOf } from './time/timeline.js';

export interface Quiet {
  enabled: boolean;
  /** When quiet will end by itself, or null. */
  until: string | null;
  /** The rules that make the phone quiet now, outermost first. */
  by: string[];
  /** What a stranger calling now would get. */
  announcement: string;
}

const isQuiet = ({ rule, strategy }: Layer): boolean =>
  strategy !== undefined && QUIET_STRATEGIES.includes(rule.strategy) && !rule.when;
const isQuietAt = (layer: Layer, at: number): boolean => isQuiet(layer) && !layer.conditions.whyOff(at);

export const quietBy = (layers: readonly Layer[], now: number): string[] =>
  layers.filter((layer) => isQuietAt(layer, now)).map(({ rule }) => rule.name);

export function quietAt(layers: readonly Layer[], now: number): Omit<Quiet, 'announcement'> {
  const by = quietBy(layers, now);
  const schedules = layers.filter(isQuiet).map(({ conditions }) => conditions);
  const end = by.length > 0 ? endOf(schedules, now, (at) => schedules.some((each) => !each.whyOff(at))) : null;
  return { enabled: by.length > 0, until: isoOrNull(end), by };
}

/** The stack after a change of quiet mode. */
export function changeQuiet(
  layers: readonly Layer[],
  change: QuietChange,
  context: ReadContext,
): readonly Activation[] {
  const { now } = context;
  const reconfigures = change.strategy !== undefined || change.unless !== undefined;
  const until = readEnd(change, now);

  if (!change.enabled) {
    if (change.minutes !== undefined) throw new InputError('"minutes" goes with "enabled": true.', '/minutes');
    const stack = layers.map((layer) => (isQuietAt(layer, now) ? turnOff(layer, now) : layer.rule));
    // Layers run outermost first, and a stack is written innermost first.
    stack.reverse();
    return reconfigures ? withRule(stack, manualQuiet(change, null, context)) : stack;
  }

  if (until !== null && Date.parse(until) <= now) {
    throw new InputError(`${until} is in the past. Give a later instant, or null for no end.`, '/until');
  }
  // A client that sends our reply back must not turn a schedule, with its exceptions, into manual quiet.
  if (change.until !== undefined && change.minutes === undefined && !reconfigures) {
    const state = quietAt(layers, now);
    if (state.enabled && state.until === until) return context.current;
  }
  const running = layers.find((layer) => layer.rule.name === QUIET && isQuietAt(layer, now))?.rule;
  const keepsEnd = change.until === undefined && change.minutes === undefined;
  return withRule(context.current, manualQuiet(change, keepsEnd ? (running?.until ?? null) : until, context));
}

function manualQuiet(
  { enabled, strategy, unless }: QuietChange,
  until: string | null,
  context: ReadContext,
): Activation {
  const old = context.current.find(({ name }) => name === QUIET);
  const priority = strategy === undefined || strategy === old?.strategy ? old?.priority : undefined;
  const fresh = readRule(
    { name: QUIET, strategy: strategy ?? old?.strategy, priority, enabled, until, unless },
    context,
  );
  return unless ? fresh : { ...fresh, unless: old?.unless };
}

function turnOff({ rule, conditions }: Layer, now: number): Activation {
  const end = isScheduled(rule) ? endOf([conditions], now, (at) => conditions.inWindows(at)) : null;
  return end === null ? { ...rule, enabled: false } : { ...rule, snoozedUntil: iso(end) };
}
