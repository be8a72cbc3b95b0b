import { setImmediate as nextRound } from 'node:timers/promises';
import { StoreUnavailable } from '../../src/store/store.js';

/** A real store whose answers a test can hold back, to put two requests in an order of its choosing. */
export function pausable(store) {
  const pauses = new Set();
  const statements = [];
  let running = 0;
  let isDown = false;

  async function waitIfPaused(text) {
    const pause = [...pauses].find(({ pattern }) => pattern.test(text));
    if (!pause) return;
    pauses.delete(pause);
    await new Promise((resume) => pause.reached(resume));
  }

  async function run(text, query) {
    if (isDown) throw new StoreUnavailable('the test has taken the database down');
    statements.push(text);
    running++;
    const rows = await query().finally(() => running--);
    await waitIfPaused(text);
    return rows;
  }

  const paused = {
    location: store.location,
    items: store.items,
    statements,
    openTransactions: 0,
    close: () => store.close(),
    append: (text, rows) => store.append(text, rows),
    query: (text, ...rest) => run(text, () => store.query(text, ...rest)),
    async transaction(work) {
      await waitIfPaused('begin');
      paused.openTransactions++;
      const withPauses = (tx) => work({ ...tx, query: (text, values) => run(text, () => tx.query(text, values)) });
      return store.transaction(withPauses).finally(() => paused.openTransactions--);
    },

    /**
     * Holds the answer to the next statement that fits, or with /^begin/ the start of the next transaction.
     * Resolves when that happens, with the function that lets it go on.
     */
    pauseAt: (pattern) => new Promise((reached) => pauses.add({ pattern, reached })),
    /** Resolves when every request has finished or is waiting for a pause to end. */
    async settled() {
      for (let quietRounds = 0; quietRounds < 200; quietRounds = running > 0 ? 0 : quietRounds + 1) await nextRound();
    },
    goDown() {
      isDown = true;
    },
  };
  return paused;
}
