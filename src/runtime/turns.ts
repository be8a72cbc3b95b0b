import { setImmediate as nextTurn } from 'node:timers/promises';

const MAX_BUSY_MILLISECONDS = 3;

/** Lets calls be answered in the middle of a long loop. */
export async function inTurns<T>(list: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let since = performance.now();
  for (const item of list) {
    visit(item);
    if (performance.now() - since < MAX_BUSY_MILLISECONDS) continue;
    await nextTurn();
    since = performance.now();
  }
}
