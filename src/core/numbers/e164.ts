// Most callers arrive in E.164 already, and parsing a number costs more than deciding its call.
import { type Plan, planStarting } from './plans.js';

/** For each plan, a number whose national part starts with something that the parser would strip. */
const withTrunkPrefix = new Map<Plan, RegExp>();

/** True only if reading the text would give the same text back. A property test holds this to the full parser. */
export function isPlainE164(text: string): boolean {
  const plan = /^\+[1-9]\d{9,14}$/.test(text) ? planStarting(text.slice(1, 4)) : undefined;
  if (!plan) return false;
  const pattern = withTrunkPrefix.get(plan) ?? new RegExp(`^\\+${plan.callingCode}(?:${plan.strippedPrefixes})`);
  withTrunkPrefix.set(plan, pattern);
  return !pattern.test(text);
}
