// What a stack as a whole must keep to.

import { lookBacksOf } from '../callers/past.js';
import { InputError, quote } from '../input/errors.js';
import type { Limits } from '../input/limits.js';
import { QUIET } from '../input/quiet-names.js';
import { type Activation, isScheduled } from './rule.js';

export function checkNames(stack: readonly Activation[]): void {
  const index = stack.findIndex(({ name }, place) => stack.findIndex((other) => other.name === name) < place);
  const twice = stack[index];
  if (twice)
    throw new InputError(
      `Two rules are named ${quote(twice.name)}. Give each its own "name".`,
      `/strategies/${index}/name`,
    );
}

export function checkStack(stack: readonly Activation[], timeZone: string | null, limits: Limits): void {
  const scheduled = stack.find(isScheduled);
  if (scheduled && !timeZone)
    throw new InputError(
      `${quote(scheduled.name)} has a window, and this would leave it with no "timeZone".`,
      '/timeZone',
    );
  const matchers = stack.flatMap(({ when = [], unless = [] }) => [...when, ...unless]);
  const numbers = matchers.flatMap(({ numbers = [], prefixes = [], to = [] }) => [...numbers, ...prefixes, ...to]);
  const patterns = matchers.flatMap((matcher) => matcher.patterns ?? []);
  const names = matchers.flatMap((matcher) => matcher.names ?? []);
  const lookBacks = matchers.flatMap((matcher) => lookBacksOf(matcher));
  const windows = stack.flatMap(({ during = [], outside = [] }) => [...during, ...outside]);
  // Nothing that the quiet switch changes is counted, so that it works in a full stack.
  const rules = stack.filter(({ name }) => name !== QUIET);
  const content = stack.map(({ enabled, until, snoozedUntil, ...rule }) => (rule.name === QUIET ? rule.unless : rule));
  const bytes = new TextEncoder().encode(JSON.stringify(content.filter(Boolean)));

  checkLimit(rules, limits.rules, 'rules');
  checkLimit(bytes, limits.stackBytes, 'bytes of rules');
  checkLimit(matchers, limits.matchers, 'matchers');
  checkLimit(patterns, limits.patterns, 'patterns');
  checkLimit(names, limits.names, 'names');
  checkLimit(windows, limits.windows, 'windows');
  checkLimit(
    lookBacks,
    limits.repeatMatchers,
    'repeat matchers, with "callback" and "passedScreening" counted among them',
  );
  checkLimit(numbers, limits.matcherNumbers, 'matcher numbers and prefixes. Import long lists as a contact group');
}

function checkLimit({ length }: ArrayLike<unknown>, limit: number, what: string): void {
  if (length > limit) throw new InputError(`That makes ${length}, and this stack holds at most ${limit} ${what}.`);
}
