// Turns quiet mode on or off, or pauses it. Each function gives the stack as it is afterwards, innermost first.

import { QUIET } from './input/quiet-names.js';
import type { QuietChange } from './input/schemas.js';
import { isQuiet, quietRulesAt } from './quiet.js';
import { hasSettings, readQuietRequest, type SwitchSettings } from './quiet-request.js';
import { type Activation, isScheduled, type ReadContext, readRule, withRule } from './rules/rule.js';
import type { Layer } from './stack.js';
import { endOf } from './time/search.js';
import { iso, MINUTE } from './time/time.js';

type Stack = readonly Activation[];

/** What a toggle turned off. It is kept until the next change, so that a second toggle can put it back. */
export interface Undo {
  at: number;
  rules: Pick<Activation, 'name' | 'snoozedUntil'>[];
}

const UNDO_WITHIN = MINUTE;

export function changeQuiet(layers: readonly Layer[], change: QuietChange, context: ReadContext): Stack {
  const request = readQuietRequest(change, layers, context);
  if (request.wants === 'nothing') return context.current;
  if (request.wants === 'on') return turnOn(layers, request, request.until, context);

  const isPause = request.wants === 'pause';
  const stack = isPause ? pause(layers, request.until, context.now) : turnOff(layers, request.keepsPauses, context.now);
  if (!hasSettings(request)) return stack;

  // A pause leaves the switch to come back, with its new settings.
  const old = stack.find(({ name }) => name === QUIET);
  const timing = isPause && old ? old : { enabled: false, until: null, snoozedUntil: null };
  return withRule(stack, newSwitch(request, timing, context));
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
  if (!last || !canUndo(last, layers, now)) return { strategies: changeQuiet(layers, { enabled: true }, context) };
  return {
    strategies: current.map((rule) => {
      const before = last.rules.find(({ name }) => name === rule.name);
      return before ? { ...rule, ...before, enabled: true } : rule;
    }),
  };
}

/** If what the first toggle ended would have ended by now anyway, putting it back would leave the phone ringing. */
function canUndo({ at, rules }: Undo, layers: readonly Layer[], now: number): boolean {
  const wouldBeOn = ({ rule, conditions }: Layer): boolean =>
    rules.some(({ name }) => name === rule.name) &&
    !conditions.with({ enabled: true, snoozedUntil: -Infinity }).whyOff(now);
  return Math.abs(now - at) < UNDO_WITHIN && layers.some(wouldBeOn);
}

function turnOn(
  layers: readonly Layer[],
  settings: SwitchSettings,
  until: string | null | undefined,
  context: ReadContext,
): Stack {
  const running = layers.find((layer) => layer.rule.name === QUIET && isOnOrPaused(layer, context.now))?.rule;
  const end = until === undefined ? (running?.until ?? null) : until;
  return withRule(context.current, newSwitch(settings, { enabled: true, until: end, snoozedUntil: null }, context));
}

/** "Off" during a pause also ends what is paused, or quiet would come back although the user has turned it off. */
function turnOff(layers: readonly Layer[], keepsPauses: boolean, now: number): Stack {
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

/** The switch with its new timing. It keeps each of its settings that the change does not give. */
function newSwitch(
  { strategy, unless }: SwitchSettings,
  { enabled, until, snoozedUntil }: Pick<Activation, 'enabled' | 'until' | 'snoozedUntil'>,
  context: ReadContext,
): Activation {
  const old = context.current.find(({ name }) => name === QUIET);
  const keepsStrategy = old && (strategy === undefined || strategy === old.strategy);
  const kind = keepsStrategy ? { strategy: old.strategy, priority: old.priority, options: old.options } : { strategy };
  const fresh = readRule({ name: QUIET, ...kind, enabled, until, snoozedUntil, unless }, context);
  return unless ? fresh : { ...fresh, unless: old?.unless };
}
