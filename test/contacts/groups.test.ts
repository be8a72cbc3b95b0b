import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { listGroups } from '../../src/contacts/groups.js';

test('the first groups are listed with all their entries, in whatever order the book has them', async () => {
  const groupsOfEntries = fc.array(fc.subarray([...'abcdefghijkl']), { minLength: 5 });
  await fc.assert(
    fc.property(groupsOfEntries, fc.integer({ min: 1, max: 4 }), async (book, count) => {
      const contacts = book.map((groups) => ({ groups }));
      const names = [...new Set(book.flat())].sort().slice(0, count);
      const sizeOf = (name) => book.filter((groups) => groups.includes(name)).length;
      expect(await listGroups('test', contacts, '', count)).toEqual(
        names.map((name) => ({ name, entries: sizeOf(name) })),
      );
    }),
    { seed: 39 },
  );
});
