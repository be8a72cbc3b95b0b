import { expect, test } from 'vitest';
import { daily } from '../../support/calendars.js';
import { ALICE } from '../../support/client.js';
import { racingReplicas } from '../../support/replicas.js';

test('a rule cannot come to follow a calendar that was deleted before it got the lock', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('PUT', `${ALICE}/calendars/work`, daily(17));
  await b.store.settled();
  const paused = b.store.pauseAt(/^begin/);
  const following = b.send('PUT', `${ALICE}/strategies/silent`, { during: [{ calendar: 'work' }] });
  const resume = await paused;
  await a.ok('DELETE', `${ALICE}/calendars/work`);
  resume();
  expect((await following).status).toBe(422);
});
