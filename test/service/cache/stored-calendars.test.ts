import { expect, test } from 'vitest';
import { daily } from '../../support/calendars.js';
import { ALICE } from '../../support/client.js';
import { racingReplicas } from '../../support/replicas.js';

test('a new calendar decides the next call on every replica, and is there in an outage', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('PUT', `${ALICE}/calendars/work`, daily(20));
  await a.ok('PUT', `${ALICE}/strategies/silent`, { during: [{ calendar: 'work' }] });
  expect(await b.ring()).toBe('ringtone');
  await a.ok('PUT', `${ALICE}/calendars/work`, daily(17));
  expect(await b.ring()).toBe('silent');

  b.store.statements.length = 0;
  await b.ok('PATCH', ALICE, { name: 'Its times are not read again' });
  expect(b.store.statements.filter((text) => text.includes('times from calendars'))).toEqual([]);
  b.store.goDown();
  expect(await b.ok('POST', `${ALICE}/advertise`)).toMatchObject({ announcement: 'silent', stale: true });
});
