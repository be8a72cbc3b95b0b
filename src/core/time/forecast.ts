import type { Answer } from '../answer.js';
import type { IncomingCall } from '../callers/call.js';
import { field, InputError } from '../input/errors.js';
import { type Layer, repeatsOf } from '../rules/conditions.js';
import { resolve } from '../stack.js';
import type { PhoneInfo } from '../strategy.js';
import { DAY, iso, readInstant } from './time.js';
import { boundaries } from './timeline.js';

export const MAX_DAYS = 31;

export interface ForecastRequest {
  /** The caller. A stranger if absent. */
  from?: string;
  /** An RFC 3339 instant. Now if absent. */
  start?: string;
  /** 7 if absent, 31 at most. */
  days?: number;
}

export interface Span extends Pick<Answer, 'announcement' | 'action' | 'alert'> {
  start: string;
  end: string;
}

export function readRange({ start, days = 7 }: ForecastRequest, now: number): [start: number, end: number] {
  if (!(days > 0 && days <= MAX_DAYS)) throw new InputError(`Must be from 1 to ${MAX_DAYS}.`, '/days');
  const first = start === undefined ? now : field('start', () => readInstant(start));
  return [first, first + days * DAY];
}

/** What the call would get at each instant from its own time to `end`, with one span for each boundary. */
export function* forecast(
  layers: readonly Layer[],
  call: IncomingCall,
  phone: PhoneInfo,
  earlier: readonly number[],
  end: number,
): Generator<Span> {
  const repeats = repeatsOf(layers);
  const next = boundaries(
    layers,
    earlier.flatMap((then) => repeats.flatMap(({ min, max }) => [then + min, then + max + 1])),
  );
  for (let at = call.at; at < end; ) {
    const { announcement, action, alert } = resolve(layers, Object.freeze({ ...call, at }), phone, earlier).answer;
    const until = Math.min(next(at), end);
    yield { start: iso(at), end: iso(until), announcement, action, alert };
    at = until;
  }
}

/** Merges a span into the one before it if they give the same answer. */
export function appendSpan(spans: Span[], span: Span): void {
  const last = spans.at(-1);
  if (last?.announcement === span.announcement && last.action === span.action && last.alert === span.alert)
    last.end = span.end;
  else spans.push(span);
}
