import { expect, test } from 'vitest';
import { appWithBook } from '../../support/apps.js';
import { ALICE, CALLER } from '../../support/client.js';

test('replace swaps the book, and a refused file leaves it', async () => {
  const { upload, book } = await appWithBook();
  await upload('2025550143');
  const tooMany = Array.from({ length: 50_001 }, (_, n) => `+1202${5_500_000 + n}`).join('\n');
  for (const [file, status, cause] of [
    [undefined, 422, /empty/],
    ['Name,Phone\nBen,1.2E+10', 422, /Line 2.*spreadsheet/],
    [tooMany, 422, /at most 50000/],
    [Buffer.alloc(64 * 2 ** 20 + 1), 413, /64 MB/],
  ]) {
    expect(await upload(file, '?mode=replace')).toMatchObject({
      status,
      body: { detail: expect.stringMatching(cause) },
    });
  }
  expect(await book()).toMatchObject([{ numbers: [CALLER] }]);
  await upload('2025550144', '?mode=replace');
  expect(await book()).toMatchObject([{ numbers: ['+12025550144'] }]);
});

test("an import reads local numbers by the phone's own, and warns of a block list with names", async () => {
  const { api, upload, caller } = await appWithBook();
  const file = 'Name,Phone\nRoofing,555-0143\nLoans,2025550144';
  expect((await upload(file, '?group=spam')).body).toMatchObject({
    skipped: [{ value: '555-0143' }],
    notes: [expect.stringContaining('nameless=true')],
  });
  await api.ok('PATCH', ALICE, { number: '+12025550100' });
  expect((await upload(file, '?group=spam&nameless=true&mode=replace')).body).toEqual({
    imported: 2,
    removed: 1,
    withoutNumber: 0,
    skipped: [],
  });
  expect(await caller(CALLER)).toMatchObject({ contact: false, groups: ['spam'] });
});

test('a list with groups of its own is told that a renewal leaves them', async () => {
  const { upload, caller } = await appWithBook();
  const renew = async (file) => (await upload(file, '?group=spam&nameless=true&mode=replace-group')).body.notes;
  expect(await renew('Phone,Category\n2025550143,scam\n')).toEqual([expect.stringMatching(/groups of its own/)]);
  expect(await renew('2025550144')).toBeUndefined();
  expect(await caller(CALLER)).toMatchObject({ groups: ['scam'] });
});

test('each reason says whether its value was imported', async () => {
  const { upload, book } = await appWithBook();
  const { skipped } = (await upload('2025550143\n22395\n1.20256E+10\n')).body;
  expect(skipped.map(({ value, reason }) => `${value}: ${reason.split('.')[0]}`)).toEqual([
    '22395: Imported',
    '1.20256E+10: Not imported',
  ]);
  expect((await book()).flatMap(({ numbers }) => numbers)).toEqual(['+12025550143', '22395']);
});
