// Quiet mode has no state of its own: it is read from the stack, and switched by editing the stack.

import { InputError } from './input/errors.js';
import type { QuietChange } from './input/schemas.js';
import type { Layer } from './rules/conditions.js';
import {
  type Activation,
  isScheduled,
  QUIET,
  QUIET_STRATEGIES,
  type ReadContext,
  readActivation,
  readEnd,
  withActivation,
} from './rules/rule.js';
import { iso } from './time/time.js';
import { endOf } from './time/timeline.js';

export interface Quiet {
  enabled: boolean;
  /** When quiet will end by itself, or null. */
  until: string | null;
  /** The activations that make the phone quiet now, outermost first. */
  by: string[];
  /** What a stranger calling now would get. */
  announcement: string;
}

const isQuiet = ({ activation }: Layer): boolean => QUIET_STRATEGIES.includes(activation.strategy) && !activation.when;

export function quietAt(layers: readonly Layer[], now: number): Omit<Quiet, 'announcement'> {
  const quiet = layers.filter(isQuiet);
  const by = quiet.filter((layer) => !layer.whyOff(now)).map((layer) => layer.activation.name);
  const end = by.length > 0 ? endOf(quiet, now, (at) => quiet.some((layer) => !layer.whyOff(at))) : null;
  return { enabled: by.length > 0, until: end === null ? null : iso(end), by };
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
    const stack = layers.map((layer) =>
      isQuiet(layer) && !layer.whyOff(now) ? turnOff(layer, now) : layer.activation,
    );
    // Layers run outermost first, and a stack is written innermost first.
    stack.reverse();
    return reconfigures ? withActivation(stack, manualQuiet(change, null, context)) : stack;
  }

  if (until !== null && Date.parse(until) <= now) {
    throw new InputError(`${until} is in the past. Give a later instant, or null for no end.`, '/until');
  }
  // A client that sends our reply back must not turn a schedule, with its exceptions, into manual quiet.
  if (change.until !== undefined && change.minutes === undefined && !reconfigures) {
    const state = quietAt(layers, now);
    if (state.enabled && state.until === until) return context.current;
  }
  const running = layers.find((layer) => layer.activation.name === QUIET && !layer.whyOff(now))?.activation;
  const keepsEnd = change.until === undefined && change.minutes === undefined;
  return withActivation(context.current, manualQuiet(change, keepsEnd ? (running?.until ?? null) : until, context));
}

function manualQuiet(
  { enabled, strategy, unless }: QuietChange,
  until: string | null,
  context: ReadContext,
): Activation {
  const old = context.current.find(({ name }) => name === QUIET);
  const priority = strategy === undefined || strategy === old?.strategy ? old?.priority : undefined;
  const fresh = readActivation(
    { name: QUIET, strategy: strategy ?? old?.strategy, priority, enabled, until, unless },
    context,
  );
  return unless ? fresh : { ...fresh, unless: old?.unless };
}

function turnOff(layer: Layer, now: number): Activation {
  const { activation } = layer;
  const end = isScheduled(activation) ? endOf([layer], now, (at) => layer.onSchedule(at)) : null;
  return end === null ? { ...activation, enabled: false } : { ...activation, snoozedUntil: iso(end) };
}
