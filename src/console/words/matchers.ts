// The callers of a rule, in words.
import type { Matcher } from '../model/types.js';
import { counted, inWords, quoted } from './lists.js';

export const VERIFICATIONS = { passed: 'verified', failed: 'found to be false', none: 'not checked' };

type Conditions = Required<Matcher>;

// A key that the API gains is a type error here, until it has words.
const PHRASES: { [Key in keyof Conditions]: (value: Conditions[Key]) => string } = {
  numbers: (numbers) => `from ${inWords(numbers)}`,
  groups: (groups) => `from the group ${inWords(groups.map(quoted))}`,
  prefixes: (prefixes) => `from numbers starting ${inWords(prefixes)}`,
  patterns: (patterns) => `from numbers like ${inWords(patterns)}`,
  contact: (isContact) => (isContact ? 'from a contact' : 'from someone not in the contacts'),
  anonymous: (isHidden) => (isHidden ? 'with a hidden number' : 'that show a number'),
  names: (names) => `with ${inWords(names.map((name) => (name === '' ? 'no name' : `the name ${quoted(name)}`)))}`,
  to: (numbers) => `made to ${inWords(numbers)}`,
  busy: (isBusy) => (isBusy ? 'that come during another call' : 'that come while the line is free'),
  verification: (results) => `whose number was ${inWords(results.map((result) => VERIFICATIONS[result]))}`,
  repeat({ count = 1, withinMinutes = 15, minGapSeconds }) {
    const gap = minGapSeconds ? ` and at least ${counted(minGapSeconds, 'second')} ago` : '';
    const times = count === 1 ? 'already' : `${count} times`;
    return `from someone who called ${times} in the last ${counted(withinMinutes, 'minute')}${gap}`;
  },
  callback: ({ withinDays = 7 }) => `from someone you called in the last ${counted(withinDays, 'day')}`,
  passedScreening: ({ withinDays = 30 }) =>
    `from someone who passed screening in the last ${counted(withinDays, 'day')}`,
};

function phrase<Key extends keyof Conditions>(key: Key, matcher: Partial<Conditions>): string[] {
  const value = matcher[key];
  return value === undefined ? [] : [PHRASES[key](value)];
}

/** Each condition narrows the one before it. An "and" between two would read as two kinds of caller. */
export function describeMatcher(matcher: Matcher): string {
  const keys = Object.keys(PHRASES) as (keyof Conditions)[];
  const [first, ...others] = keys.flatMap((key) => phrase(key, matcher));
  return `calls ${first}${others.length > 0 ? ', but only those ' : ''}${others.join(', and of them only those ')}`;
}

/** Whether a matcher has a condition of its own, and besides keeps out only numbers that the network found to be false. */
export const excludesForgeries = ({ verification, ...rest }: Matcher): boolean =>
  `${verification?.toSorted()}` === 'none,passed' && Object.keys(rest).length > 0;
