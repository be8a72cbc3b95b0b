import { expect, test } from 'vitest';
import { appWithKeys } from '../support/apps.js';
import { ALICE } from '../support/client.js';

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
