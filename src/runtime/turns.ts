// Costly work waits in one queue, and gets only a part of the event loop. The rest is for calls.

const TURN_MILLISECONDS = 3;
/** Work on more bytes than this takes turns. */
export const LARGE = 20_000;

// Owners are served in rotation, so that one with much to do keeps none of the others waiting long.
const waiting = new Map<string, (() => void)[]>();
let isRunning = false;

/** Resolves when the caller may work. What it then does before its next wait is counted. */
export function turn(owner = ''): Promise<void> {
  if (!isRunning) setImmediate(run);
  isRunning = true;
  const queue = waiting.get(owner) ?? [];
  waiting.set(owner, queue);
  return new Promise((resolve) => queue.push(resolve));
}

function serveNext(): void {
  const [owner = '', queue = []] = waiting.entries().next().value ?? [];
  waiting.delete(owner);
  queue.shift()?.();
  if (queue.length > 0) waiting.set(owner, queue);
}

async function run(): Promise<void> {
  const started = performance.now();
  do {
    serveNext();
    // From inside a promise, this comes after all the work that promises have left.
    await Promise.resolve();
    await new Promise((resolve) => process.nextTick(resolve));
  } while (waiting.size > 0 && performance.now() - started < TURN_MILLISECONDS);
  // A call needs several rounds of the loop, and should not meet a long piece of work in each.
  const overrun = performance.now() - started - 2 * TURN_MILLISECONDS;
  if (overrun > 0) await new Promise((resolve) => setTimeout(resolve, overrun));
  isRunning = waiting.size > 0;
  if (isRunning) setImmediate(run);
}

/** A long loop. A short one never waits. */
export async function inTurns<T>(list: Iterable<T>, visit: (item: T) => void, owner?: string): Promise<void> {
  let since = performance.now();
  for (const item of list) {
    visit(item);
    if (performance.now() - since < TURN_MILLISECONDS) continue;
    await turn(owner);
    since = performance.now();
  }
}
