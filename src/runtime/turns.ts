// Costly work waits for a turn, and so gets only a part of the event loop. The rest of the loop answers calls.
import { setTimeout as sleep } from 'node:timers/promises';

const TURN_MILLISECONDS = 3;
/** Work that runs longer than this is followed by a rest of as long as it ran over. */
const REST_AFTER_MILLISECONDS = 6;
/** Work on more bytes than this takes turns. */
export const LARGE = 20_000;

// Each lane has a queue of its own. They are served in rotation, so one busy lane cannot keep the others waiting.
const queues = new Map<string, (() => void)[]>();
let isServing = false;

/**
 * Resolves when the caller may work. The turn lasts until the caller's next `await`.
 * `lane` says whose work it is, and is usually the stored id of a phone or a policy.
 */
export function turn(lane: string): Promise<void> {
  if (!isServing) setImmediate(serve);
  isServing = true;
  const queue = queues.get(lane) ?? [];
  queues.set(lane, queue);
  return new Promise((resolve) => queue.push(resolve));
}

/** Waits for a turn before work on this many bytes, unless they are too few to hold up a call. */
export async function turnIfLarge(lane: string, bytes: number): Promise<void> {
  if (bytes > LARGE) await turn(lane);
}

/** Visits each item, and waits for a new turn whenever it has used one up. A short list never waits. */
export async function inTurns<T>(lane: string, list: Iterable<T>, visit?: (item: T) => void): Promise<void> {
  let turnStarted = performance.now();
  for (const item of list) {
    visit?.(item);
    if (performance.now() - turnStarted < TURN_MILLISECONDS) continue;
    await turn(lane);
    turnStarted = performance.now();
  }
}

async function serve(): Promise<void> {
  const started = performance.now();
  do {
    wakeNextLane();
    // Inside a promise, nextTick runs after all other promise callbacks, and so after the work that was just woken.
    await Promise.resolve();
    await new Promise((resolve) => process.nextTick(resolve));
  } while (queues.size > 0 && performance.now() - started < TURN_MILLISECONDS);
  // A call needs several rounds of the event loop. Resting after long work keeps it from meeting such work in each.
  const overrun = performance.now() - started - REST_AFTER_MILLISECONDS;
  if (overrun > 0) await sleep(overrun);
  isServing = queues.size > 0;
  if (isServing) setImmediate(serve);
}

function wakeNextLane(): void {
  const [first] = queues;
  if (!first) return;
  const [lane, queue] = first;
  queue.shift()?.();
  // A Map keeps its order of insertion, so this sends the lane to the back.
  queues.delete(lane);
  if (queue.length > 0) queues.set(lane, queue);
}
