import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ContactBook } from '../../../src/core/callers/contact-book.js';
import { planImport } from '../../../src/service/books/import-plan.js';
import { appWithBook } from '../../support/apps.js';
import { ALICE } from '../../support/client.js';
import { range } from '../../support/range.js';

const NUMBERS = range(6).map((n) => `+1202555010${n}`);
const numbers = fc.shuffledSubarray(NUMBERS, { minLength: 1, maxLength: 3 });
const ownEntry = fc.record({ name: fc.constantFrom(null, null, 'Ann'), numbers, groups: fc.subarray(['vip', 'work']) });
const list = fc.record({
  group: fc.constantFrom('spam', 'scam', 'surveys'),
  mode: fc.constantFrom('merge', 'replace-group', 'replace-group'),
  lines: fc.array(numbers, { minLength: 1, maxLength: 3 }),
});

async function importInto(book, entries, options) {
  const { put = [], remove = [] } = await planImport('test', book, entries, options);
  for (const id of remove) book.delete(id);
  for (const contact of put) book.put(contact);
  return put.length + remove.length;
}

test("a number is in a list's group if and only if the list names it, and what the user wrote stays", async () => {
  async function holds(steps) {
    const book = new ContactBook();
    const written = [];
    const namedBy = {};
    for (const { group, mode, lines, ...entry } of steps) {
      if (mode) {
        const entries = lines.map((line) => ({ name: null, numbers: line, groups: [group] }));
        await importInto(book, entries, { mode, group });
        expect(await importInto(book, entries, { mode, group }), 'changes by the same list again').toBe(0);
        namedBy[group] = [...((mode === 'merge' && namedBy[group]) || []), ...lines.flat()];
      } else {
        written.push({ id: `own${written.length}`, ...entry });
        book.put(structuredClone(written.at(-1)));
      }

      expect(written.map(({ id }) => book.get(id))).toEqual(written);
      const model = [...written, ...Object.entries(namedBy).map(([name, all]) => ({ numbers: all, groups: [name] }))];
      for (const number of NUMBERS) {
        const groups = model.filter((each) => each.numbers.includes(number)).flatMap((each) => each.groups);
        expect(new Set(book.find(number)?.groups), number).toEqual(new Set(groups));
      }
    }
  }
  await fc.assert(fc.property(fc.array(fc.oneof(ownEntry, list, list)), holds), { seed: 40, numRuns: 300 });
});

test('a list with categories of its own does not grow as a number leaves it and comes back', async () => {
  const book = new ContactBook();
  const row = (number) => ({ name: null, numbers: [number], groups: ['survey', 'spam'] });
  for (const n of range(9)) await importInto(book, [row(NUMBERS[n % 2])], { mode: 'replace-group', group: 'spam' });
  expect(book.size).toBeLessThanOrEqual(3);
});

test('a renewal leaves the entries of the user and of other lists, and says how many it removed', async () => {
  const { api, upload, caller } = await appWithBook();
  const own = [
    await api.ok('PUT', `${ALICE}/contacts/firm`, { numbers: ['2025550101', '2025550102'], groups: ['vip'] }),
    await api.ok('PUT', `${ALICE}/contacts/bare`, { numbers: ['2025550103'] }),
  ];
  const renew = async (group, file) =>
    (await upload(file, `?mode=replace-group&nameless=true&group=${group}`)).body.removed;
  const groups = () =>
    Promise.all(['01', '02', '66'].map(async (end) => (await caller(`20255501${end}`)).groups.toSorted().join()));

  expect([await renew('spam', '2025550101,2025550166\n2025550103'), await renew('scam', '2025550166')]).toEqual([0, 0]);
  expect(await groups()).toEqual(['spam,vip', 'vip', 'scam,spam']);
  expect([await renew('spam', '2025550199'), await groups()]).toEqual([2, ['vip', 'vip', 'scam']]);
  expect(await Promise.all(own.map(({ id }) => api.ok('GET', `${ALICE}/contacts/${id}`)))).toEqual(own);
});

test('a replacement counts those whom the file no longer has, whatever their ids and other numbers', async () => {
  const { api, upload } = await appWithBook();
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: ['2025550177', '2025550178'] });
  expect((await upload('Name,Phone\nAnn,2025550101\nBen,2025550102\n,2025550103\n')).body.removed).toBe(0);
  const { body } = await upload('Name,Phone\nMum,2025550177\nAnn,2025550101\nCy,2025550104\n', '?mode=replace');
  expect(body).toMatchObject({ imported: 3, removed: 2 });
});
