import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, bearer, CALLER } from '../support/client.js';
import { replicas } from '../support/replicas.js';

test('phones, contacts, calls, keys and repeat callers survive a restart', async () => {
  const { a, options } = await replicas(1);
  const contact = await a.ok('PUT', `${ALICE}/contacts/bob`, {
    name: "Bob'); -- \0 ? $1 😀",
    numbers: [CALLER],
    groups: ['Work'],
  });
  const key = await a.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' });
  await a.ok('PUT', `${ALICE}/strategies/no-answer`, { when: [{ verification: ['passed'] }] });
  const { warnings: _, ...phone } = await a.ok('PATCH', ALICE, { name: 'Désk ?' });
  const decision = await a.ok('POST', `${ALICE}/advertise`, {
    from: CALLER,
    callId: 'a\0\ud800',
    verification: 'passed',
  });
  await a.close();

  const again = await testApp(options);
  expect(await again.ok('GET', ALICE, undefined, bearer(key.token))).toEqual(phone);
  expect((await again.ok('GET', `${ALICE}/contacts`)).contacts).toEqual([contact]);
  expect((await again.ok('GET', `${ALICE}/calls`)).calls).toEqual([decision]);
  expect(await again.ring({ from: CALLER, callId: 'a\0\ud800' })).toBe('vibrator');
  expect((await again.ok('GET', `${ALICE}/forecast?from=${CALLER}`)).spans.map((span) => span.alert)).toEqual([
    'ringtone',
    'vibrator',
  ]);
  expect(await again.ring()).toBe('ringtone');
});
