// Turns what users write into rules, or says what is wrong with it.

import { readMatcher } from '../callers/matchers.js';
import { field, InputError, items, quote } from '../input/errors.js';
import { isSame, mergePatch } from '../input/json.js';
import type { ActivationInput, ActivationPatch, Matcher } from '../input/schemas.js';
import type { NumberReader } from '../numbers/number-reader.js';
import type { Timing } from '../time/schedule.js';
import { instantIn, iso, isoOrNull, MINUTE } from '../time/time.js';
import { readWindow } from '../time/windows.js';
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
  now: number;
  /** The stack that is being changed. */
  current: readonly Activation[];
}

/** The rule that the quiet switch turns on. */
export const QUIET = 'quiet';
export const QUIET_STRATEGIES = ['discreet', 'silent'];

export const isScheduled = ({ during, outside }: Activation): boolean => Boolean(during ?? outside);

export function readRule(written: string | ActivationInput, context: ReadContext): Activation {
  const { table, phone, now, current } = context;
  const input: ActivationInput = typeof written === 'string' ? { name: written } : written;
  const name = input.name ?? input.strategy;
  if (name === undefined) throw new InputError('Say which strategy to activate.', '/strategy');
  const strategy = input.strategy ?? (name === QUIET ? 'discreet' : name);

  // A rule whose strategy has been removed may stay, or the rest of its stack could not be edited.
  const known = table.get(strategy);
  const old = current.find((rule) => rule.name === name && rule.strategy === strategy);
  const priority = known?.priority ?? old?.priority;
  if (priority === undefined) {
    const detail = `Unknown strategy ${quote(strategy)}. Known strategies: ${[...table.keys()].join(', ')}.`;
    throw new InputError(detail, typeof written === 'string' ? '' : '/strategy');
  }
  if (name === QUIET) checkQuiet(input, strategy);
  if (!phone.timeZone && (input.during ?? input.outside)) {
    const detail = 'A window needs a "timeZone". Set it first, such as America/New_York.';
    throw new InputError(detail, input.during ? '/during' : '/outside');
  }

  const { options = {}, snoozedUntil, unless } = input;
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
    until: readEnd(input, now),
    snoozedUntil: isoOrNull(instantIn('snoozedUntil', snoozedUntil)),
    during: items('during', input.during, readWindow),
    outside: items('outside', input.outside, readWindow),
    when: matchers('when'),
    unless: unless?.length ? matchers('unless') : undefined,
  };
}

/** A rule after a merge patch. */
export function patchRule(rule: Activation, patch: ActivationPatch, context: ReadContext): Activation {
  if ((patch.name ?? rule.name) !== rule.name)
    throw new InputError(`A rule keeps its name, ${quote(rule.name)}.`, '/name');
  // What only followed from the old value of a field goes with it.
  const isDefault = rule.priority === context.table.get(rule.strategy)?.priority;
  const priority = patch.strategy !== undefined && isDefault ? undefined : rule.priority;
  const until = typeof patch.minutes === 'number' ? null : rule.until;
  return readRule(
    { ...(mergePatch({ ...rule, priority, until }, patch) as ActivationInput), name: rule.name },
    context,
  );
}

export function readEnd({ until, minutes }: Pick<ActivationInput, 'until' | 'minutes'>, now: number): string | null {
  if (typeof until !== 'string') return minutes === undefined ? null : iso(now + minutes * MINUTE);
  if (minutes !== undefined) throw new InputError('Give "minutes" or "until", not both.', '/minutes');
  return isoOrNull(instantIn('until', until));
}

function checkQuiet(input: ActivationInput, strategy: string): void {
  const condition = (['when', 'during', 'outside'] as const).find((key) => input[key]);
  const advice = 'The name "quiet" belongs to the quiet switch, so give this rule another name.';
  if (condition) throw new InputError(`"quiet" takes no "${condition}". ${advice}`, `/${condition}`);
  if (!QUIET_STRATEGIES.includes(strategy))
    throw new InputError(`"quiet" is discreet or silent. ${advice}`, '/strategy');
}

/** Puts a rule in the place of its namesake, or last. */
export function withRule(stack: readonly Activation[], rule: Activation): Activation[] {
  const index = stack.findIndex(({ name }) => name === rule.name);
  return index < 0 ? [...stack, rule] : stack.with(index, rule);
}
