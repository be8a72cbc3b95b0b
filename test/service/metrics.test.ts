import { expect, test } from 'vitest';
import { strategies } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE } from '../support/client.js';

test('metrics count decisions and failures, with no phone in a label', async () => {
  const api = await testApp({
    strategies: { ...strategies, broken: { name: 'broken', description: '', advertise: () => null } },
  });
  await api.ok('PUT', ALICE, { strategies: ['broken', { strategy: 'reject', when: [{ anonymous: true }] }] });
  await Promise.all([api.ring(), api.ring({}), api.ok('POST', `${ALICE}/preview`)]);
  const { text } = await api.send('GET', '/metrics');
  for (const line of [
    'decisions_total{action="ring"} 1',
    'decisions_total{action="reject"} 1',
    'strategy_failures_total{strategy="broken"} 1',
    'decision_duration_seconds_count 2',
    'stale_decisions_total 0',
    'history_dropped_total 0',
  ])
    expect(text).toContain(`\nringstack_${line}\n`);
  expect(text).not.toContain('alice');
});
