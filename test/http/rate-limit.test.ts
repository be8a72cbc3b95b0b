import { expect, test } from 'vitest';
import { rateLimit } from '../../src/http/rate-limit.js';
import { appWithKeys } from '../support/apps.js';
import { ALICE } from '../support/client.js';
import { testClock } from '../support/clock.js';
import { range } from '../support/range.js';

test('a phone key is rate limited by itself, and a switch never is', async () => {
  const { api, key } = await appWithKeys();
  const [phone, other, proxy] = [await key('phone', 'alice'), await key('phone', 'alice'), await key('switch')];
  const call = (headers) => api.send('POST', `${ALICE}/advertise`, undefined, headers);
  for (let count = 0; count < 1_000; count++)
    expect([(await call(phone)).status, (await call(proxy)).status]).toEqual([200, 200]);
  const refused = await call(phone);
  expect([refused.status, Number(refused.headers['retry-after']) > 0]).toEqual([429, true]);
  expect([(await call(other)).status, (await call(proxy)).status]).toEqual([200, 200]);
  // A clock that steps back must not stretch the minute.
  api.clock.advance(-30);
  expect((await call(phone)).status).toBe(200);
});

test('a key is told how long to wait, and has its requests again after that', () => {
  const clock = testClock();
  const waitFor = rateLimit(2, clock);
  const three = () => range(3).map(() => waitFor('key'));
  expect(three()).toEqual([0, 0, 60]);
  clock.advance(0.75);
  expect(waitFor('key')).toBe(15);
  clock.advance(0.25);
  expect(three()).toEqual([0, 0, 60]);
});
