import { isSame } from './input/json.js';
import type { Answer } from './strategy.js';

/** All that says how a call is handled. */
export const ANSWER_FIELDS = [
  'announcement',
  'action',
  'alert',
  'tone',
  'screening',
  'challenge',
  'target',
  'noAnswer',
  'rejectStatus',
] as const satisfies readonly (keyof Answer)[];

export interface Difference {
  field: (typeof ANSWER_FIELDS)[number];
  before: unknown;
  after: unknown;
}

export const isSameAnswer = (a: Answer, b: Answer): boolean =>
  ANSWER_FIELDS.every((field) => a[field] === b[field] || isSame(a[field], b[field]));

export function differencesOf(before: Answer, after: Answer): Difference[] {
  const differing = ANSWER_FIELDS.filter((field) => !isSame(before[field], after[field]));
  return differing.map((field) => ({ field, before: before[field], after: after[field] }));
}
