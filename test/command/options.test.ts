import { expect, test } from 'vitest';
import { daily, startFeed } from '../support/calendars.js';
import { ALICE, US, WORK } from '../support/client.js';
import { startCommand } from '../support/command.js';

test('the command takes allowed hosts from its environment', async () => {
  const api = await startCommand({ env: { RINGSTACK_ALLOW_FEED_HOST: 'cloud.test, 127.0.0.1' } });
  await api.ok('PUT', ALICE, US);
  expect((await api.send('PUT', WORK, { url: (await startFeed(daily(17))).url })).status).toBe(201);
});
