import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { AtMost } from '../../src/runtime/at-most.js';

test('only so many run at once, the others start in order, and one that fails gives up its place', async () => {
  const two = new AtMost(2);
  const started = new Map();
  const run = (name) =>
    two.run(() => new Promise((finish, fail) => started.set(name, { finish, fail }))).catch(() => {});
  const namesAfter = async (step) => {
    step();
    await setImmediate();
    return [...started.keys()].join('');
  };
  expect(await namesAfter(() => [...'abcd'].map(run))).toBe('ab');
  expect(await namesAfter(() => started.get('b').fail())).toBe('abc');
  expect(await namesAfter(() => [...'ac'].map((name) => started.get(name).finish()))).toBe('abcd');
  expect(await namesAfter(() => [...'ef'].map(run))).toBe('abcde');
});
