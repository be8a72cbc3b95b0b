import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { ALICE } from '../../support/client.js';

const numbers = (count) => Array.from({ length: count }, (_, n) => `+1202${5_550_000 + n}`);

test('a stack stays small enough to be put back', async () => {
  const api = await testApp();
  const rule = { strategy: 'reject', when: Array(60).fill({ groups: Array(100).fill('g'.repeat(100)) }) };
  await api.ok('PUT', ALICE, { strategies: [rule] });
  expect((await api.send('PUT', `${ALICE}/strategies/more`, rule)).body.detail).toMatch(/at most 1000000 bytes/);
});

test('a phone holds 100 rules', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { strategies: numbers(100).map((name) => ({ name, strategy: 'screening' })) });
  expect((await api.send('PUT', `${ALICE}/strategies/silent`)).body.detail).toMatch(/at most 100 rules/);
});
