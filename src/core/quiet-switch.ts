// Turns quiet mode on or off, or pauses it. Each function gives the stack as it is afterwards, innermost first.

import { InputError } from './input/errors.js';
import { isSame } from './input/json.js';
import { QUIET } from './input/quiet-names.js';
import type { QuietChange } from './input/schemas.js';
import { isQuiet, quietAt, quietRulesAt, settingsOfSwitch } from './quiet.js';
import { type Activation, isScheduled, type ReadContext, readEnd, readRule, withRule } from './rules/rule.js';
import type { Layer } from './stack.js';
import { isTimeOfDay } from './time/instants.js';
import { endOf } from './time/search.js';
import { iso, MINUTE } from './time/time.js';

type Stack = readonly Activation[];

/** What a toggle turned off. It is kept until the next change, so that a second toggle can put it back. */
export interface Undo {
  at: number;
  rules: Pick<Activation, 'name' | 'snoozedUntil'>[];
}

const UNDO_WITHIN = MINUTE;

/** Only our own replies have `by`, so a change that has it is a reply that the client has sent back. */
const isReply = ({ by }: QuietChange): boolean => by !== undefined;

/** A reply that comes back without its `enabled` flipped, and without `minutes`. */
export function isReplyWithoutSwitching({ by, enabled, minutes }: QuietChange): boolean {
  if (!Array.isArray(by)) return false;
  const wasEnabled = by.length > 0;
  return enabled === wasEnabled && minutes === undefined;
}

/** A reply that comes back repeats how the switch was set up. Only the settings that were edited are a change. */
export function withoutRepeatedSettings(change: QuietChange, stackThatWasRead: Stack): QuietChange {
  if (!isReply(change)) return change;
  const { strategy, unless } = settingsOfSwitch(stackThatWasRead);
  return {
    ...change,
    strategy: change.strategy === strategy ? undefined : change.strategy,
    unless: isSame(change.unless, unless) ? undefined : change.unless,
  };
}

export function changeQuiet(layers: readonly Layer[], sent: QuietChange, context: ReadContext): Stack {
  const change = withoutRepeatedSettings(sent, context.current);
  // `minutes` that were added to a reply take the place of the `until` that it came with.
  const repeatsUntil =
    isReply(change) && change.minutes !== undefined && change.until === quietAt(layers, context.now).until;
  const until = readEnd(repeatsUntil ? { minutes: change.minutes } : change, context);
  if (isReply(change) && !Array.isArray(change.by))
    throw new InputError('Leave it out, or send it back as it was read.', '/by');
  if (change.enabled) return turnOn(layers, change, until, context);

  const isPause = change.minutes !== undefined && until !== null;
  if (!isPause && until !== null && !isReply(change) && until !== quietAt(layers, context.now).until)
    throw new InputError('"until" goes with "enabled": true. To ring for a while, give "minutes".', '/until');
  const stack = isPause ? pause(layers, until, context.now) : turnOff(layers, change, context.now);
  if (!hasSettings(change)) return stack;

  // A pause leaves the switch to come back, with its new settings.
  const old = stack.find(({ name }) => name === QUIET);
  const timing = isPause && old ? old : { enabled: false, until: null, snoozedUntil: null };
  return withRule(stack, newSwitch(change, timing, context));
}

export function toggle(
  layers: readonly Layer[],
  last: Undo | undefined,
  context: ReadContext,
): { strategies: Stack; undo?: Undo } {
  const { now, current } = context;
  const rules = quietRulesAt(layers, now).map(({ name, snoozedUntil }) => ({ name, snoozedUntil }));
  if (rules.length > 0) {
    const endsNow = (layer: Layer): boolean => rules.some(({ name }) => name === layer.rule.name);
    return { strategies: endRules(layers, endsNow, now), undo: { at: now, rules } };
  }
  if (!last || Math.abs(now - last.at) >= UNDO_WITHIN)
    return { strategies: changeQuiet(layers, { enabled: true }, context) };
  return {
    strategies: current.map((rule) => {
      const before = last.rules.find(({ name }) => name === rule.name);
      return before ? { ...rule, ...before, enabled: true } : rule;
    }),
  };
}

function turnOn(layers: readonly Layer[], change: QuietChange, until: string | null, context: ReadContext): Stack {
  const { now, current } = context;
  if (until !== null && Date.parse(until) <= now) {
    throw new InputError(`${until} is in the past. Give a later instant, or null for no end.`, '/until');
  }
  // A client that sends our reply back must not turn a schedule, with its exceptions, into manual quiet.
  const couldBeOurUntil = change.until !== undefined && !isTimeOfDay(change.until ?? '');
  if (couldBeOurUntil && change.minutes === undefined && !hasSettings(change)) {
    const quiet = quietAt(layers, now);
    if (quiet.enabled && quiet.until === until) return current;
  }
  const running = layers.find((layer) => layer.rule.name === QUIET && isOnOrPaused(layer, now))?.rule;
  const keepsEnd = change.until === undefined && change.minutes === undefined;
  const end = keepsEnd ? (running?.until ?? null) : until;
  return withRule(current, newSwitch(change, { enabled: true, until: end, snoozedUntil: null }, context));
}

/** "Off" during a pause also ends what is paused, or quiet would come back although the user has turned it off. */
function turnOff(layers: readonly Layer[], change: QuietChange, now: number): Stack {
  const keepsPauses = isReplyWithoutSwitching(change);
  const endsNow = (layer: Layer): boolean =>
    isQuiet(layer) && (keepsPauses ? !layer.conditions.whyOff(now) : isOnOrPaused(layer, now));
  return endRules(layers, endsNow, now);
}

/** A rule with a schedule is snoozed until that next turns off. Any other rule is disabled. */
function endRules(layers: readonly Layer[], endsNow: (layer: Layer) => boolean, now: number): Stack {
  const searches = layers.filter((layer) => endsNow(layer) && isScheduled(layer.rule)).length;
  return mapRules(layers, (layer) => {
    const { rule, conditions } = layer;
    if (!endsNow(layer)) return rule;
    const windowsAlone = conditions.with({ until: Infinity, snoozedUntil: -Infinity });
    const end = isScheduled(rule) ? endOf([windowsAlone], now, 1 / searches) : null;
    return end === null ? { ...rule, enabled: false } : snooze(layer, end);
  });
}

/** Every quiet rule is paused, also one that is not on yet, since it may begin before the pause ends. */
function pause(layers: readonly Layer[], until: string, now: number): Stack {
  return mapRules(layers, (layer) => {
    const canBeOn = isQuiet(layer) && layer.rule.enabled && layer.conditions.until > now;
    return canBeOn ? snooze(layer, Date.parse(until)) : layer.rule;
  });
}

/** A snooze is never shortened here, since that would silence a phone whose owner expects it to ring. */
function snooze({ rule, conditions }: Layer, end: number): Activation {
  return end > conditions.snoozedUntil ? { ...rule, snoozedUntil: iso(end) } : rule;
}

function isOnOrPaused({ conditions }: Layer, at: number): boolean {
  const reason = conditions.whyOff(at);
  return reason === null || reason === 'snoozed';
}

// Layers run outermost first, and a stack is written innermost first.
const mapRules = (layers: readonly Layer[], edit: (layer: Layer) => Activation): Stack => layers.map(edit).reverse();

const hasSettings = ({ strategy, unless }: QuietChange): boolean => strategy !== undefined || unless !== undefined;

/** The switch with its new timing. It keeps each of its settings that the change does not give. */
function newSwitch(
  { strategy, unless }: QuietChange,
  { enabled, until, snoozedUntil }: Pick<Activation, 'enabled' | 'until' | 'snoozedUntil'>,
  context: ReadContext,
): Activation {
  const old = context.current.find(({ name }) => name === QUIET);
  const keepsStrategy = old && (strategy === undefined || strategy === old.strategy);
  const kind = keepsStrategy ? { strategy: old.strategy, priority: old.priority, options: old.options } : { strategy };
  const fresh = readRule({ name: QUIET, ...kind, enabled, until, snoozedUntil, unless }, context);
  return unless ? fresh : { ...fresh, unless: old?.unless };
}
