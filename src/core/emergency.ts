// Carriers seldom mark a call back from the emergency services, and it often comes from a withheld number.
// So for two hours after a phone has called them, every call is taken for one.
import { MINUTE } from './time/time.js';

export const EMERGENCY_LENGTH = 120 * MINUTE;

/** In milliseconds. The end is not included. */
export type Emergency = readonly [start: number, end: number];

export const isDuring = (emergency: Emergency | undefined, at: number): boolean =>
  emergency !== undefined && at >= emergency[0] && at < emergency[1];

/** A second call begins the two hours again, and never shortens them. */
export function afterEmergencyCall<T extends { emergency?: Emergency }>(stored: T, at: number): T {
  const [start, end] = stored.emergency && at <= stored.emergency[1] ? stored.emergency : [at, at];
  return { ...stored, emergency: [Math.min(start, at), Math.max(end, at + EMERGENCY_LENGTH)] };
}
