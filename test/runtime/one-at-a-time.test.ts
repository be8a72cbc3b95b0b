import { expect, test, vi } from 'vitest';
import { OneAtATime } from '../../src/runtime/one-at-a-time.js';

test('all who ask during a load share the next one, also if the first fails', async () => {
  const load = vi.fn(async () => load.mock.calls.length).mockRejectedValueOnce(new Error('down'));
  const loads = new OneAtATime(load);
  const results = [1, 2, 3].map(() => loads.load('alice').catch(({ message }) => message));
  expect([...(await Promise.all(results)), await loads.load('alice')]).toEqual(['down', 2, 2, 3]);
});
