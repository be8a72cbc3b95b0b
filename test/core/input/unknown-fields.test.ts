import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { ALICE, CALLER, US } from '../../support/client.js';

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
