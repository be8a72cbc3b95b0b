import { expect, test } from 'vitest';
import { rejecting } from '../../support/callers.js';
import { CALLER } from '../../support/client.js';

test('a matcher sees every group of a number that very many entries share', () => {
  const contacts = Array.from({ length: 12_000 }, (_, n) => ({ numbers: [CALLER], groups: [`G${n}`] }));
  const { action, caller } = rejecting('US', { groups: ['g11999'] }, { contacts }).preview({ from: CALLER });
  expect([action, caller.groups.length]).toEqual(['reject', 10_000]);
});
