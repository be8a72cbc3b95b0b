// What a forecast is asked about.
import { type Call, STRANGER } from './callers/call.js';
import { refuseDateAsCaller } from './callers/dates.js';
import { InputError } from './input/errors.js';
import { instantIn } from './time/instants.js';
import { DAY, END_OF_TIME } from './time/time.js';
import type { Zone } from './time/zones.js';

export const MAX_DAYS = 31;

export interface ForecastRequest {
  /** The caller. A stranger if absent. */
  from?: string;
  /** The number that is dialled. The phone's own if absent. */
  to?: string;
  /** The phone is on another call. */
  busy?: boolean;
  /** An instant, or a date and time on the phone's clock. Now if absent. */
  start?: string;
  /** 7 if absent, 31 at most. */
  days?: number;
}

export function callOf({ from, to, busy }: ForecastRequest): Call {
  refuseDateAsCaller(from, 'To choose where the forecast begins, use "start".');
  return { from: from ?? STRANGER, to, busy };
}

export function readRange(request: ForecastRequest, now: number, zone: Zone | undefined): [start: number, end: number] {
  const { start, days = 7 } = request;
  if (!(days > 0 && days <= MAX_DAYS)) throw new InputError(`Must be from 1 to ${MAX_DAYS}.`, '/days');
  const first = instantIn('start', start, zone) ?? now;
  return [first, Math.min(first + days * DAY, END_OF_TIME - 1)];
}
