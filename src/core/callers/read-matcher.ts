import { InputError } from '../input/errors.js';
import type { Matcher } from '../input/schemas.js';
import type { NumberList, NumberReader } from '../numbers/number-reader.js';
import { lookBacksOf } from './past.js';

/** The fields of a matcher that hold numbers. */
export function numberListsOf(matcher: Matcher): Record<'numbers' | 'prefixes' | 'patterns' | 'to', NumberList> {
  return {
    numbers: { field: 'numbers', kind: 'numbers', texts: matcher.numbers },
    prefixes: { field: 'prefixes', kind: 'prefixes', texts: matcher.prefixes },
    patterns: { field: 'patterns', kind: 'patterns', texts: matcher.patterns },
    to: { field: 'to', kind: 'numbers', texts: matcher.to },
  };
}

/** A matcher as it is stored, with its numbers in their normal form. */
export function readMatcher(matcher: Matcher, reader: NumberReader): Matcher {
  const { names, groups, contact, anonymous, verification, repeat, callback, passedScreening, busy } = matcher;
  if (Object.values(matcher).every((value) => value === undefined)) {
    throw new InputError('Must not be empty: fill it in, or leave it out.');
  }
  if (lookBacksOf({ repeat }).some(({ min, max }) => min > max)) {
    throw new InputError('The gap is longer than "withinMinutes", so no call could match.', '/repeat/minGapSeconds');
  }
  const lists = numberListsOf(matcher);
  return {
    numbers: reader.read(lists.numbers),
    prefixes: reader.read(lists.prefixes),
    patterns: reader.read(lists.patterns),
    names,
    groups,
    contact,
    anonymous,
    verification,
    repeat,
    callback,
    passedScreening,
    to: reader.read(lists.to),
    busy,
  };
}
