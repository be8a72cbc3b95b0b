// Costly work waits in one queue, and gets only a part of the event loop. The rest is for calls.

const TURN_MILLISECONDS = 3;
/** Work on more bytes than this takes turns. */
export const LARGE = 20_000;

const waiting: (() => void)[] = [];
let isRunning = false;

/** Resolves when the caller may work. What it then does before its next wait is counted. */
export function turn(): Promise<void> {
  if (!isRunning) setImmediate(run);
  isRunning = true;
  return new Promise((resolve) => waiting.push(resolve));
}

async function run(): Promise<void> {
  const started = performance.now();
  do {
    waiting.shift()?.();
    // From inside a promise, this comes after all the work that promises have left.
    await Promise.resolve();
    await new Promise((resolve) => process.nextTick(resolve));
  } while (waiting.length > 0 && performance.now() - started < TURN_MILLISECONDS);
  // A call needs several rounds of the loop, and should not meet a long piece of work in each.
  const overrun = performance.now() - started - 2 * TURN_MILLISECONDS;
  if (overrun > 0) await new Promise((resolve) => setTimeout(resolve, overrun));
  isRunning = waiting.length > 0;
  if (isRunning) setImmediate(run);
}

/** A long loop. A short one never waits. */
export async function inTurns<T>(list: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let since = performance.now();
  for (const item of list) {
    visit(item);
    if (performance.now() - since < TURN_MILLISECONDS) continue;
    await turn();
    since = performance.now();
  }
}
