import { expect, onTestFinished, test, vi } from 'vitest';
import { StoreUnavailable } from '../../src/store/store.js';
import { Watchdog } from '../../src/store/watchdog.js';

test('slow work goes on while the probe answers; once that hangs, all work fails at once until it answers again', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const never = () => new Promise(() => {});
  let probe = async () => {};
  const watchdog = new Watchdog(() => probe());
  const failed = vi.fn();
  watchdog.guard(never).catch(failed);
  await vi.advanceTimersByTimeAsync(5_000);
  expect(failed).not.toHaveBeenCalled();

  probe = never;
  await vi.advanceTimersByTimeAsync(1_000);
  expect(failed).toHaveBeenCalledWith(expect.any(StoreUnavailable));
  const work = vi.fn(async () => 'done');
  await expect(watchdog.guard(work)).rejects.toThrow(StoreUnavailable);
  expect(work).not.toHaveBeenCalled();

  probe = async () => {};
  await vi.advanceTimersByTimeAsync(1_000);
  expect(await watchdog.guard(work)).toBe('done');
});
