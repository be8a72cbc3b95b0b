import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { AtMost } from '../../src/runtime/at-most.js';

/** A piece of work is named by its lane and a number, such as a1. */
function withPlaces(count) {
  const places = new AtMost(count);
  const started = new Map();
  const run = (name, signal?) =>
    places
      .run({ lane: name[0], signal }, () => new Promise((finish, fail) => started.set(name, { finish, fail })))
      .catch((error) => error);
  async function namesAfter(step) {
    step();
    await setImmediate();
    return [...started.keys()].join('');
  }
  return { run, started, namesAfter };
}

test('only so many run at once, the others start in order, and one that fails gives up its place', async () => {
  const { run, started, namesAfter } = withPlaces(2);
  expect(await namesAfter(() => [...'abcd'].map((name) => run(name)))).toBe('ab');
  expect(await namesAfter(() => started.get('b').fail())).toBe('abc');
  expect(await namesAfter(() => [...'ac'].map((name) => started.get(name).finish()))).toBe('abcd');
  expect(await namesAfter(() => [...'ef'].map((name) => run(name)))).toBe('abcde');
});

test('a lane has one place at most, and after its turn it waits behind the others', async () => {
  const { run, started, namesAfter } = withPlaces(2);
  expect(await namesAfter(() => ['a1', 'a2', 'a3', 'b1', 'c1'].map((name) => run(name)))).toBe('a1b1');
  expect(await namesAfter(() => started.get('a1').finish())).toBe('a1b1c1');
  expect(await namesAfter(() => started.get('b1').finish())).toBe('a1b1c1a2');
});

test('work that is no longer wanted never starts', async () => {
  const { run, started, namesAfter } = withPlaces(1);
  const leaving = new AbortController();
  const [, waiting] = [run('a'), run('b', leaving.signal), run('c')];
  await namesAfter(() => leaving.abort('gone'));
  expect([await waiting, await run('d', leaving.signal)]).toEqual(['gone', 'gone']);
  expect(await namesAfter(() => started.get('a').finish())).toBe('ac');
});
