// Turns what users write into activations, or says what is wrong with it.

import { readMatcher } from '../callers/matchers.js';
import { field, InputError, items, quote } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import type { ActivationInput, Matcher, Window } from '../input/schemas.js';
import type { PhoneInfo } from '../strategy.js';
import type { Table } from '../table.js';
import { iso, MINUTE, readInstant } from '../time/time.js';
import { readWindow } from '../time/windows.js';

/** One entry in a phone's stack. */
export interface Activation {
  name: string;
  strategy: string;
  options: Record<string, unknown>;
  priority: number;
  enabled: boolean;
  until: string | null;
  snoozedUntil: string | null;
  during?: Window[];
  outside?: Window[];
  when?: Matcher[];
  unless?: Matcher[];
}

export interface ReadContext {
  table: Table;
  phone: PhoneInfo;
  now: number;
  /** The stack that is being changed. */
  current: readonly Activation[];
}

/** The activation that the quiet switch turns on. */
export const QUIET = 'quiet';
export const QUIET_STRATEGIES = ['discreet', 'silent'];

export const isScheduled = ({ during, outside }: Activation): boolean => Boolean(during ?? outside);

export function readActivation(entry: string | ActivationInput, context: ReadContext): Activation {
  const { table, phone, now, current } = context;
  const input: ActivationInput = typeof entry === 'string' ? { name: entry } : entry;
  const name = input.name ?? input.strategy;
  if (name === undefined) throw new InputError('Say which strategy to activate.', '/strategy');
  const strategy = input.strategy ?? (name === QUIET ? 'discreet' : name);

  // An entry whose strategy has been removed may stay, or the rest of its stack could not be edited.
  const known = table.get(strategy);
  const priority = known?.priority ?? current.find((old) => old.name === name && old.strategy === strategy)?.priority;
  if (priority === undefined) {
    const detail = `Unknown strategy ${quote(strategy)}. Known strategies: ${[...table.keys()].join(', ')}.`;
    throw new InputError(detail, typeof entry === 'string' ? '' : '/strategy');
  }
  if (name === QUIET) checkQuiet(input, strategy);
  if (!phone.timeZone && (input.during ?? input.outside)) {
    const detail = 'A window needs the phone\'s "timeZone". Set it first, such as America/New_York.';
    throw new InputError(detail, input.during ? '/during' : '/outside');
  }

  const { options = {}, snoozedUntil, unless } = input;
  const matcher = (each: Matcher): Matcher => readMatcher(each, phone.region);
  return {
    name,
    strategy,
    options: { ...field('options', () => known?.readOptions(options, phone) ?? options) },
    priority: input.priority ?? priority,
    enabled: input.enabled ?? true,
    until: readEnd(input, now),
    snoozedUntil: typeof snoozedUntil === 'string' ? field('snoozedUntil', () => iso(readInstant(snoozedUntil))) : null,
    during: items('during', input.during, readWindow),
    outside: items('outside', input.outside, readWindow),
    when: items('when', input.when, matcher),
    unless: unless?.length ? items('unless', unless, matcher) : undefined,
  };
}

export function readEnd({ until, minutes }: Pick<ActivationInput, 'until' | 'minutes'>, now: number): string | null {
  if (typeof until !== 'string') return minutes === undefined ? null : iso(now + minutes * MINUTE);
  if (minutes !== undefined) throw new InputError('Give "minutes" or "until", not both.', '/minutes');
  return field('until', () => iso(readInstant(until)));
}

function checkQuiet(input: ActivationInput, strategy: string): void {
  const condition = (['when', 'during', 'outside'] as const).find((key) => input[key]);
  const advice = 'The name "quiet" belongs to the quiet switch, so give this entry another name.';
  if (condition) throw new InputError(`"quiet" takes no "${condition}". ${advice}`, `/${condition}`);
  if (!QUIET_STRATEGIES.includes(strategy))
    throw new InputError(`"quiet" is discreet or silent. ${advice}`, '/strategy');
}

/** Puts an activation in the place of its namesake, or last. */
export function withActivation(stack: readonly Activation[], activation: Activation): Activation[] {
  const index = stack.findIndex(({ name }) => name === activation.name);
  return index < 0 ? [...stack, activation] : stack.with(index, activation);
}

/** The rules that concern a stack as a whole. */
export function checkStack(stack: readonly Activation[], timeZone: string | null): void {
  stack.forEach((activation, index) => {
    const name = quote(activation.name);
    if (stack.findIndex((other) => other.name === activation.name) < index) {
      throw new InputError(`Two entries are named ${name}. Give each its own "name".`, `/strategies/${index}/name`);
    }
    if (!timeZone && isScheduled(activation)) {
      throw new InputError(`${name} has a window, so the phone needs a "timeZone".`, '/timeZone');
    }
  });
  const matchers = stack.flatMap(({ when = [], unless = [] }) => [...when, ...unless]);
  const numbers = matchers.flatMap(({ numbers = [], prefixes = [] }) => [...numbers, ...prefixes]);
  const windows = stack.flatMap(({ during = [], outside = [] }) => [...during, ...outside]);
  for (const [{ length }, limit, what] of [
    [stack, LIMITS.activations, 'activations'],
    [new TextEncoder().encode(JSON.stringify(stack)), LIMITS.stackBytes, 'bytes of rules'],
    [matchers, LIMITS.matchers, 'matchers'],
    [windows, LIMITS.windows, 'windows'],
    [matchers.filter(({ repeat }) => repeat), LIMITS.repeatMatchers, 'repeat matchers'],
    [numbers, LIMITS.matcherNumbers, 'matcher numbers and prefixes. Import long lists as a contact group'],
  ] as const) {
    if (length > limit) throw new InputError(`That makes ${length}, and a phone holds at most ${limit} ${what}.`);
  }
}
