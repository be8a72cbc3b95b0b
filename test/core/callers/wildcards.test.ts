import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileWildcard } from '../../../src/core/callers/wildcards.js';

test('wildcards agree with the regular expression that they stand for', async () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
  await fc.assert(
    fc.property(text('a', '😀', '?', '*'), text('a', '😀', '?', '*'), (pattern, name) => {
      const model = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'u');
      expect(compileWildcard(pattern)(name)).toBe(model.test(name));
    }),
    { seed: 13, numRuns: 3_000 },
  );
  for (let length = 25; length < 100; length++) {
    const fits = compileWildcard(`${'*a'.repeat(length)}?b`);
    expect([`${'a'.repeat(length)}xb`, `${'a'.repeat(length)}b`, 'a'.repeat(256)].map(fits)).toEqual([
      true,
      false,
      false,
    ]);
  }
});
