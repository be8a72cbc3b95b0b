import { LRUCache } from 'lru-cache';
import { type Clock, MINUTE } from '../core/time/time.js';

/** Counts a request, and gives the seconds that its key must wait, or 0. */
export function rateLimit(perMinute: number, clock: Clock): (key: string) => number {
  const minutes = new LRUCache<string, { start: number; count: number }>({ max: 10_000 });
  return (key) => {
    const now = clock();
    let minute = minutes.get(key);
    // A clock that has stepped back starts a new minute too. @fastify/rate-limit would wait for it to catch up.
    if (!minute || now < minute.start || now >= minute.start + MINUTE) {
      minute = { start: now, count: 0 };
      minutes.set(key, minute);
    }
    return ++minute.count > perMinute ? Math.ceil((minute.start + MINUTE - now) / 1_000) : 0;
  };
}
