import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { ALICE, CALLER, US } from '../../support/client.js';

const night = { name: 'night', strategy: 'silent', during: [{ from: '10:00', to: '14:00' }] };

test('local times, pauses, ranges and the dialled number work through the API and a policy', async () => {
  const api = await testApp();
  const office = '/v1/policies/office';
  await api.ok('PUT', office, {
    ...US,
    strategies: [{ strategy: 'reject', when: [{ groups: ['spam'], to: ['2001'] }] }],
  });
  await api.ok('PUT', `${office}/contacts/range`, { numbers: ['202 555*'], groups: ['spam'] });
  await api.ok('PUT', ALICE, { ...US, policies: ['office'] });
  expect((await api.ok('PUT', `${ALICE}/quiet`, 'enabled=true&until=07:00')).until).toBe('2030-01-08T12:00:00.000Z');
  await api.ok('PATCH', `${office}/strategies/reject`, { enabled: false, minutes: 20 });
  const { spans } = await api.ok('GET', `${ALICE}/forecast?from=2025550143&to=2001&busy=true&start=2030-01-07T12:10`);
  expect(spans.map(({ start, action }) => [start, action])).toEqual([
    ['2030-01-07T17:10:00.000Z', 'ring'],
    ['2030-01-07T17:20:00.000Z', 'reject'],
  ]);
  expect((await api.ok('GET', `${office}/contacts?q=202 555 0143`)).contacts).toMatchObject([
    { numbers: ['+1202555*'] },
  ]);
});

test('history keeps the trace as it stood, and preview leaves none', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { ...US, strategies: [night] });
  const decision = await api.ok('POST', `${ALICE}/advertise`, { from: CALLER, callId: 'a' });
  await api.ok('DELETE', `${ALICE}/strategies/night`);
  await api.ok('POST', `${ALICE}/preview`, { from: CALLER });
  expect(await api.ring({ from: CALLER, callId: 'a' })).toBe('ringtone');
  expect(await api.ok('GET', `${ALICE}/calls`)).toEqual({ calls: [decision], next: null });
});
