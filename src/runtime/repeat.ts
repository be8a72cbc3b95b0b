import { setTimeout as sleep } from 'node:timers/promises';

/** Runs work again and again, after the pause in milliseconds that it asks for. Gives the function that stops it. */
export function repeat(work: () => Promise<number>): () => Promise<void> {
  const stopping = new AbortController();
  const running = (async () => {
    while (!stopping.signal.aborted)
      await sleep(await work(), undefined, { signal: stopping.signal, ref: false }).catch(() => {});
  })();
  return () => {
    stopping.abort();
    return running;
  };
}
