/** Runs work with a signal that is aborted after so many milliseconds, or as soon as `signal` is. */
export async function withDeadline<T>(
  milliseconds: number,
  signal: AbortSignal | undefined,
  work: (joined: AbortSignal) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const joined = new AbortController();
  const stop = (): void => joined.abort();
  const timer = setTimeout(stop, milliseconds);
  signal?.addEventListener('abort', stop);
  try {
    return await work(joined.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}
