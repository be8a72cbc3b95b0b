import { InputError } from '../input/errors.js';
import { DAY, instantIn } from './time.js';

export const MAX_DAYS = 31;

export interface ForecastRequest {
  /** The caller. A stranger if absent. */
  from?: string;
  /** An RFC 3339 instant. Now if absent. */
  start?: string;
  /** 7 if absent, 31 at most. */
  days?: number;
}

export function readRange({ start, days = 7 }: ForecastRequest, now: number): [start: number, end: number] {
  if (!(days > 0 && days <= MAX_DAYS)) throw new InputError(`Must be from 1 to ${MAX_DAYS}.`, '/days');
  const first = instantIn('start', start) ?? now;
  return [first, first + days * DAY];
}
