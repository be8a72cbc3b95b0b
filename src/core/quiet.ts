// Quiet mode has no state of its own: it is read from the stack, and switched by editing the stack.

import { InputError } from './input/errors.js';
import { isSame } from './input/json.js';
import type { Matcher, QuietChange } from './input/schemas.js';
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
import { endOf } from './time/end.js';
import { Schedule } from './time/schedule.js';
import { DAY, iso, isoOrNull, MINUTE } from './time/time.js';

export interface Quiet {
  enabled: boolean;
  /** When quiet will end by itself, or null. */
  until: string | null;
  /** The rules that make the phone quiet now, outermost first. */
  by: string[];
  /** How the switch makes the phone quiet, and for whom it does not. Other rules in `by` have their own. */
  strategy: 'discreet' | 'silent';
  unless: Matcher[];
  /** What a stranger calling now would get. */
  announcement: string;
}

const isQuiet = ({ rule, strategy }: Layer): boolean =>
  strategy !== undefined && QUIET_STRATEGIES.includes(rule.strategy) && !rule.when;
const isQuietAt = (layer: Layer, at: number): boolean => isQuiet(layer) && !layer.conditions.whyOff(at);

const quietRules = (layers: readonly Layer[], now: number): Activation[] =>
  layers.filter((layer) => isQuietAt(layer, now)).map(({ rule }) => rule);

export function quietAt(layers: readonly Layer[], now: number): Omit<Quiet, 'announcement'> {
  const by = quietRules(layers, now).map(({ name }) => name);
  const end = by.length > 0 ? endOfQuiet(layers, now) : null;
  return { enabled: by.length > 0, until: isoOrNull(end), by, ...switchIn(layers.map(({ rule }) => rule)) };
}

// The search can be long, and its answer holds until the end that it found.
const searched = new WeakMap<readonly Layer[], { from: number; end: number | null }>();

function endOfQuiet(layers: readonly Layer[], now: number): number | null {
  const last = searched.get(layers);
  if (last && last.from <= now && now < (last.end ?? last.from + DAY)) return last.end;
  const end = endOf(
    layers.filter(isQuiet).map(({ conditions }) => conditions),
    now,
  );
  searched.set(layers, { from: now, end });
  return end;
}

function switchIn(stack: readonly Activation[]): Pick<Quiet, 'strategy' | 'unless'> {
  const rule = stack.find(({ name }) => name === QUIET);
  return { strategy: rule?.strategy === 'silent' ? 'silent' : 'discreet', unless: rule?.unless ?? [] };
}

/** A reply that comes back with its `enabled` as it was read. */
export const isEcho = ({ by, enabled, minutes }: QuietChange): boolean =>
  Array.isArray(by) && enabled === by.length > 0 && minutes === undefined;

/** The stack after a change of quiet mode. */
export function changeQuiet(
  layers: readonly Layer[],
  change: QuietChange,
  context: ReadContext,
): readonly Activation[] {
  const { now } = context;
  const until = readEnd(change, now);
  const isReply = change.by !== undefined;
  if (isReply && !Array.isArray(change.by))
    throw new InputError('Leave it out, or send it back as it was read.', '/by');
  // A reply names the switch's strategy and exceptions, and only those that were edited are a wish.
  const present = switchIn(context.current);
  const reconfigures = (['strategy', 'unless'] as const).some(
    (key) => change[key] !== undefined && !(isReply && isSame(change[key], present[key])),
  );

  if (!change.enabled) {
    if (change.minutes !== undefined) throw new InputError('"minutes" goes with "enabled": true.', '/minutes');
    if (until !== null && !isReply && until !== quietAt(layers, now).until)
      throw new InputError('"until" goes with "enabled": true.', '/until');
    const share = 1 / Math.max(quietRules(layers, now).filter(isScheduled).length, 1);
    const stack = layers.map((layer) => (isQuietAt(layer, now) ? turnOff(layer, now, share) : layer.rule));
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
  const running = quietRules(layers, now).find(({ name }) => name === QUIET);
  const keepsEnd = change.until === undefined && change.minutes === undefined;
  return withRule(context.current, manualQuiet(change, keepsEnd ? (running?.until ?? null) : until, context));
}

/** What a toggle turned off, kept until the next change so that a second toggle can put it back. */
export interface Undo {
  at: number;
  rules: Pick<Activation, 'name' | 'snoozedUntil'>[];
}

const UNDO_WITHIN = MINUTE;

export function toggle(
  layers: readonly Layer[],
  last: Undo | undefined,
  context: ReadContext,
): { strategies: readonly Activation[]; undo?: Undo } {
  const { now, current } = context;
  const rules = quietRules(layers, now).map(({ name, snoozedUntil }) => ({ name, snoozedUntil }));
  if (rules.length > 0)
    return { strategies: changeQuiet(layers, { enabled: false }, context), undo: { at: now, rules } };
  if (!last || Math.abs(now - last.at) >= UNDO_WITHIN)
    return { strategies: changeQuiet(layers, { enabled: true }, context) };
  return {
    strategies: current.map((rule) => {
      const before = last.rules.find(({ name }) => name === rule.name);
      return before ? { ...rule, ...before, enabled: true } : rule;
    }),
  };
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

function turnOff({ rule, conditions }: Layer, now: number, share: number): Activation {
  const windows = new Schedule({ ...rule, until: null, snoozedUntil: null }, conditions.zone);
  const end = isScheduled(rule) ? endOf([windows], now, share) : null;
  return end === null ? { ...rule, enabled: false } : { ...rule, snoozedUntil: iso(end) };
}
