import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, CALLER, US } from '../support/client.js';

test('an unknown field of a rule points to the one that was meant', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, US);
  const to = CALLER;
  for (const [rule, advice] of [
    [{ except: [] }, /Did you mean "unless"/],
    [{ enable: true }, /Did you mean "enabled"/],
    [{ prioirty: 1 }, /Did you mean "priority"/],
    [{ snoozed_until: null }, /Did you mean "snoozedUntil"/],
    [{ days: ['mon'] }, /inside "during" and "outside"/],
    [{ group: 'family' }, /inside "when" and "unless"/],
    [{ when: [{ number: [to] }] }, /Did you mean "numbers"/],
    [{ strategy: 'forward', options: { to }, after: 20 }, /"no-answer"/],
    [{ strategy: 'forward', options: { to, after: 20 } }, /"no-answer"/],
    [{ strategy: 'no-answer', options: { timeout: 20 } }, /Did you mean "seconds"/],
  ]) {
    const { detail } = (await api.send('PUT', `${ALICE}/strategies/silent`, rule)).body;
    expect(detail).toMatch(advice);
    expect(detail).not.toMatch(/goes inside "options"/);
  }
  for (const rule of [{ to }, { tone: 'bell' }, { status: 486 }])
    expect((await api.send('PUT', `${ALICE}/strategies/silent`, rule)).body.detail).toMatch(/goes inside "options"/);
});

test('a date is not taken for a caller', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { region: 'DK' });
  const ask = (path, from) => api.send('GET', `${ALICE}/${path}?from=${from}`);
  for (const from of ['2026-12-12', '2026-12-12T00:00:00Z', '12.12.2026', '12/31/2026'])
    expect((await ask('calls', from)).body.detail).toMatch(/"from" is the caller's number/);
  expect((await ask('forecast', '2026-12-12')).body.detail).toMatch(/use "start"/);
  expect((await ask('calls', '20261212')).status).toBe(200);
});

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
