// Turns what users write into rules, or says what is wrong with it.

import { readMatcher } from '../callers/read-matcher.js';
import { field, InputError, items, quote } from '../input/errors.js';
import { isSame, mergePatch } from '../input/json.js';
import { QUIET, SWITCH_STRATEGIES } from '../input/quiet-names.js';
import type { ActivationInput, ActivationPatch, Matcher, Window } from '../input/schemas.js';
import { adviceOnUnknownStrategy } from '../input/unknown-fields.js';
import type { NumberReader } from '../numbers/number-reader.js';
import type { CalendarsByName } from '../time/calendar.js';
import { endIn } from '../time/instants.js';
import { readWindow } from '../time/read-window.js';
import type { Timing } from '../time/schedule.js';
import { iso, isoOrNull, MINUTE } from '../time/time.js';
import { zoneOf } from '../time/zones.js';
import { isDivertingSwitch } from './order.js';
import type { PhoneInfo } from './settings.js';

/** A rule: one item of a stack. It names a strategy, and may say when it is on and for whom. */
export interface Activation extends Timing {
  name: string;
  strategy: string;
  options: Record<string, unknown>;
  priority: number;
  when?: Matcher[];
  unless?: Matcher[];
}

export interface ReadContext {
  table: ReadonlyMap<string, { priority: number; readOptions(options: object, phone: PhoneInfo): object }>;
  phone: PhoneInfo;
  numbers: NumberReader;
  calendars: CalendarsByName;
  now: number;
  /** The stack that is being changed. */
  current: readonly Activation[];
}

export const isScheduled = ({ during, outside }: Activation): boolean => Boolean(during ?? outside);

/** The names of the calendars that these windows follow. */
export const calendarsIn = (windows: readonly Window[] = []): string[] =>
  windows.flatMap(({ calendar }) => calendar ?? []);
export const calendarsOf = ({ during, outside }: Activation): string[] => [
  ...calendarsIn(during),
  ...calendarsIn(outside),
];

export function readRule(written: string | ActivationInput, context: ReadContext): Activation {
  const { table, phone, now, current } = context;
  const zone = zoneOf(phone);
  const input: ActivationInput = typeof written === 'string' ? { name: written } : written;
  const name = input.name ?? input.strategy;
  if (name === undefined) throw new InputError('Say which strategy to activate.', '/strategy');
  const strategy = input.strategy ?? (name === QUIET ? 'discreet' : name);

  // A rule whose strategy has been removed may stay, or the rest of its stack could not be edited.
  const known = table.get(strategy);
  const old = current.find((rule) => rule.name === name && rule.strategy === strategy);
  const priority = defaultPriority({ name, strategy }, table) ?? old?.priority;
  if (priority === undefined) {
    const detail = `Unknown strategy ${quote(strategy)}. ${adviceOnUnknownStrategy(strategy, [...table.keys()])}`;
    throw new InputError(detail, typeof written === 'string' ? '' : '/strategy');
  }
  if (name === QUIET) checkQuiet(input, strategy);
  if (!zone && (input.during ?? input.outside)) {
    const detail = 'A window needs a "timeZone". Set it first, such as America/New_York.';
    throw new InputError(detail, input.during ? '/during' : '/outside');
  }

  const { options = {}, snoozedUntil, unless } = input;
  const windows = (key: 'during' | 'outside'): Window[] | undefined =>
    zone && items(key, input[key], (window) => readWindow(window, zone, context.calendars));
  // What is put back as it was stored keeps its meaning, even if it would now be read otherwise.
  const matchers = (key: 'when' | 'unless'): Matcher[] | undefined =>
    isSame(input[key], old?.[key]) ? old?.[key] : items(key, input[key], (each) => readMatcher(each, context.numbers));
  return {
    name,
    strategy,
    // Options that a patch left alone have been prepared already.
    options:
      options === old?.options
        ? old.options
        : { ...field('options', () => known?.readOptions(options, phone) ?? options) },
    priority: input.priority ?? priority,
    enabled: input.enabled ?? true,
    until: readEnd(input, context),
    snoozedUntil: isoOrNull(endIn('snoozedUntil', snoozedUntil, zone, now)),
    during: windows('during'),
    outside: windows('outside'),
    when: matchers('when'),
    unless: unless?.length ? matchers('unless') : undefined,
  };
}

/** The switch stays at the priority of `silent`, so that a rule that lets family through quiet still does. */
function defaultPriority(rule: Pick<Activation, 'name' | 'strategy'>, table: ReadContext['table']): number | undefined {
  const own = table.get(rule.strategy)?.priority;
  return own !== undefined && isDivertingSwitch(rule) ? (table.get('silent')?.priority ?? own) : own;
}

/** A rule after a merge patch. */
export function patchRule(rule: Activation, patch: ActivationPatch, context: ReadContext): Activation {
  if ((patch.name ?? rule.name) !== rule.name)
    throw new InputError(`A rule keeps its name, ${quote(rule.name)}.`, '/name');
  const switched = switchOrPause(rule, patch, context);
  if (switched) return switched;

  // A new strategy brings its own priority, unless the user had chosen one. `minutes` replaces the old `until`.
  const hasDefaultPriority = rule.priority === defaultPriority(rule, context.table);
  const priority = patch.strategy !== undefined && hasDefaultPriority ? undefined : rule.priority;
  const until = typeof patch.minutes === 'number' ? null : rule.until;
  const before = patch.enabled === true ? switchedOn(rule, context.now) : rule;
  const merged = mergePatch({ ...before, priority, until }, patch) as ActivationInput;
  return readRule({ ...merged, name: rule.name }, context);
}

/** The rule after a change that only switches it on or off, or pauses it. Undefined if the change says more. */
export function switchOrPause(rule: Activation, change: ActivationPatch, context: ReadContext): Activation | undefined {
  const { name, enabled, minutes, until, ...others } = change;
  const hasOtherFields = Object.values(others).some((value) => value !== undefined);
  if (typeof enabled !== 'boolean' || hasOtherFields) return undefined;

  const namesNoEnd = minutes === undefined && until === undefined;
  if (namesNoEnd) return enabled ? switchedOn(rule, context.now) : { ...rule, enabled: false };
  if (enabled) return undefined;
  const end = readEnd({ minutes: minutes ?? undefined, until }, context);
  return end === null ? undefined : pausedUntil(end, rule, context.now);
}

/** Switching a rule on also ends its pause. */
function switchedOn(rule: Activation, now: number): Activation {
  return { ...rule, enabled: true, snoozedUntil: isAhead(rule.snoozedUntil, now) ? null : rule.snoozedUntil };
}

/** An end that has passed makes no pause. The rule is then switched off, and still keeps its callers and windows. */
function pausedUntil(end: string, rule: Activation, now: number): Activation {
  return isAhead(end, now) ? { ...rule, snoozedUntil: end } : { ...rule, enabled: false, until: end };
}

const isAhead = (instant: string | null, now: number): boolean => instant !== null && Date.parse(instant) > now;

/** The instant that `until` or `minutes` names, or null if there is neither. */
export function readEnd(
  { until, minutes }: Pick<ActivationInput, 'until' | 'minutes'>,
  { phone, now }: ReadContext,
): string | null {
  if (typeof until !== 'string') return minutes === undefined ? null : iso(now + minutes * MINUTE);
  if (minutes !== undefined) throw new InputError('Give "minutes" or "until", not both.', '/minutes');
  return isoOrNull(endIn('until', until, zoneOf(phone), now));
}

function checkQuiet(input: ActivationInput, strategy: string): void {
  const condition = (['when', 'during', 'outside'] as const).find((key) => input[key]);
  const advice = 'The name "quiet" belongs to the quiet switch, so give this rule another name.';
  if (condition) throw new InputError(`"quiet" takes no "${condition}". ${advice}`, `/${condition}`);
  if (!SWITCH_STRATEGIES.some((each) => each === strategy))
    throw new InputError(`"quiet" is discreet, silent, voicemail or reject. ${advice}`, '/strategy');
}

/** Puts a rule in the place of its namesake, or last. */
export function withRule(stack: readonly Activation[], rule: Activation): Activation[] {
  const index = stack.findIndex(({ name }) => name === rule.name);
  return index < 0 ? [...stack, rule] : stack.with(index, rule);
}
