import { expect, test } from 'vitest';
import { closed, OTHER, phoneWith } from '../../support/warnings.js';

const screening = (more) => ({ name: 'x', strategy: 'screening', priority: 95, ...more });
const forwards = { options: { forwards: true } };
const forward = (priority) => ({ strategy: 'forward', priority, options: { to: OTHER } });
const strangers = { when: [{ contact: false }] };
const inner = (more?) => screening({ priority: 40, ...more });
const outer = (more?) => screening({ name: 'outer', ...more });

test.each([
  [['reject', screening()], 'never-rings'],
  [[closed, screening({ during: [{ days: ['sun'] }] })], 'never-rings'],
  [[{ strategy: 'reject', ...strangers }, screening(strangers)], 'never-rings'],
  [['voicemail', forward(80), screening()], 'never-rings'],
  [['voicemail', forward(80), screening(forwards)], undefined],
  [[closed, screening()], undefined],
  [['voicemail', { strategy: 'ringtone', priority: 80, ...strangers }, screening()], undefined],
  // The quiet switch would come between these two, and ring.
  [[{ strategy: 'voicemail', priority: 10 }, screening()], undefined],
  // A call from the forward's own target rings, and is screened.
  [[forward(60), screening()], undefined],
  [[inner(strangers), outer()], 'screened-already'],
  [[inner(), outer(strangers)], undefined],
  [[inner(forwards), outer()], undefined],
  [[inner(), 'no-answer', outer()], undefined],
])('%j gives the cause %s', (rules, cause) => {
  const warnings = phoneWith(rules).warnings();
  expect(warnings.find(({ rule }) => rule === 'x')?.cause).toBe(cause);
});
