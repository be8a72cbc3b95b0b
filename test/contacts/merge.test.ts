import { expect, test } from 'vitest';
import { appWithBook } from '../support/apps.js';
import { ALICE, CALLER } from '../support/client.js';
import { range } from '../support/range.js';

test('a merge adds to a contact and keeps its groups; the same file again adds nothing, whatever its content type', async () => {
  const { api, upload, book, caller } = await appWithBook();
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER], groups: ['Family'] });
  const file =
    'Name,Phone,Group\nmum,2025550143 ::: 2025550144,\nDad,2025550143,Home\nAl,2001,A\nAl,2002,B\nAl,2001:::2002,C\n';
  expect((await upload(file, '?group=Old')).body).toEqual({ imported: 5, removed: 0, withoutNumber: 0, skipped: [] });
  const once = await book();
  expect(once.at(-1)).toEqual({ id: 'mum', name: 'Mum', numbers: [CALLER, '+12025550144'], groups: ['Family', 'Old'] });
  expect((await caller(CALLER)).groups.sort()).toEqual(['Family', 'Home', 'Old']);
  for (const type of ['application/json', 'text/vcard', 'application/x-www-form-urlencoded']) {
    expect((await upload(file, '?group=old', { 'content-type': type })).status).toBe(200);
  }
  expect(await book()).toEqual(once);
});

test('a merge takes two spellings of a line for one contact', async () => {
  const { upload, book } = await appWithBook();
  for (const number of ['+5215555550143', '+525555550143']) await upload(`Name,Phone\nAna,${number}`);
  expect(await book()).toHaveLength(1);
});

test('a contact that has no room for another group gets a namesake', async () => {
  const { api, upload, book, caller } = await appWithBook();
  const full = { name: 'Ann', numbers: [CALLER], groups: range(100).map((n) => `g${n}`) };
  await api.ok('PUT', `${ALICE}/contacts/ann`, full);
  await upload(`Name,Phone,Group\nAnn,${CALLER},new`);
  expect(await book()).toMatchObject([full, { name: 'Ann', groups: ['new'] }]);
  expect((await caller(CALLER)).groups).toHaveLength(101);
});
