import { expect, test } from 'vitest';
import { inTurns, turn } from '../../src/runtime/turns.js';

test('long loops take turns, and the event loop goes round between their turns', async () => {
  const order = [];
  const busy = (name) => {
    for (const end = performance.now() + 4; performance.now() < end;);
    order.push(name);
  };
  const ticking = setInterval(() => order.at(-1) !== 'loop' && order.push('loop'), 0);
  await Promise.all(['a', 'b', 'c'].map((name) => inTurns(name, [name, name, name], busy)));
  clearInterval(ticking);
  // The first step of each runs at once.
  expect(order.slice(3).join(' ')).not.toMatch(/\b[abc] [abc]\b/);
  expect(order.filter((name) => name !== 'loop').join('')).toBe('abcabcabc');
});

test('an owner with much to do does not keep another waiting', async () => {
  const served = [];
  await Promise.all([...'aaaab'].map((owner) => turn(owner).then(() => served.push(owner))));
  expect(served.join('')).toBe('abaaa');
});
