import { expect, test } from 'vitest';
import { runReader } from '../../src/files/thread.js';
import { daily } from '../support/calendars.js';

test('a reader stops, with the reason, when its result is no longer wanted', async () => {
  const leaving = new AbortController();
  const reader = { module: 'calendars/reader-thread.js', advice: '' };
  const reading = runReader(reader, new TextEncoder().encode(daily(17)), { filter: {}, now: 0 }, leaving.signal);
  leaving.abort('gone');
  await expect(reading).rejects.toBe('gone');
});
