import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, CALLER, OFFICE, US } from '../support/client.js';
import { scratch } from '../support/scratch.js';

async function setUp() {
  const api = await testApp();
  await api.ok('PUT', ALICE, US);
  return {
    api,
    upload: (file, query = '', headers?) => api.send('POST', `${ALICE}/contacts/import${query}`, file, headers),
    book: async () => (await api.ok('GET', `${ALICE}/contacts`)).contacts,
    caller: async (from) => (await api.ok('POST', `${ALICE}/preview`, { from })).caller,
  };
}

test('a contact is created, put back, replaced and deleted, and calls follow at once', async () => {
  const { api, caller } = await setUp();
  const path = `${ALICE}/contacts/bob`;
  const created = await api.send('PUT', path, {
    name: ' Bob ',
    numbers: ['202 555 0143', CALLER],
    groups: ['Work', 'work'],
  });
  expect(created).toMatchObject({ status: 201, body: { id: 'bob', name: 'Bob', numbers: [CALLER], groups: ['Work'] } });
  expect(await api.send('PUT', path, await api.ok('GET', path))).toMatchObject({ status: 200, body: created.body });
  await api.ok('PUT', path, { name: 'Bob', numbers: ['2001'] });
  expect([(await caller(CALLER)).name, (await caller('2001')).name]).toEqual([null, 'Bob']);
  await api.ok('DELETE', path);
  expect([(await caller('2001')).name, (await api.send('GET', path)).status]).toEqual([null, 404]);
});

test('a merge adds to a contact and keeps its groups; the same file again adds nothing, whatever its content type', async () => {
  const { api, upload, book, caller } = await setUp();
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER], groups: ['Family'] });
  const file =
    'Name,Phone,Group\nmum,2025550143 ::: 2025550144,\nDad,2025550143,Home\nAl,2001,A\nAl,2002,B\nAl,2001:::2002,C\n';
  expect((await upload(file, '?group=Old')).body).toEqual({ imported: 5, withoutNumber: 0, skipped: [] });
  const once = await book();
  expect(once.at(-1)).toEqual({ id: 'mum', name: 'Mum', numbers: [CALLER, '+12025550144'], groups: ['Family', 'Old'] });
  expect((await caller(CALLER)).groups.sort()).toEqual(['Family', 'Home', 'Old']);
  for (const type of ['application/json', 'text/vcard', 'application/x-www-form-urlencoded']) {
    expect((await upload(file, '?group=old', { 'content-type': type })).status).toBe(200);
  }
  expect(await book()).toEqual(once);
});

test('replace swaps the book, and a refused file leaves it', async () => {
  const { upload, book } = await setUp();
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

test('a large book is read whole, and a change of settings does not read it again', async () => {
  const { api, upload, caller } = await setUp();
  await upload(['Name,Phone', ...Array.from({ length: 2_500 }, (_, n) => `Z${n},202555${1_000 + n}`)].join('\n'));
  expect((await caller('2025551999')).name).toBe('Z999');
  // Behind the service's back: only a reload would notice.
  await api.store.transaction((tx) => tx.query('delete from contacts'));
  await api.ok('POST', `${ALICE}/quiet/toggle`);
  await api.ok('PUT', `${ALICE}/contacts/new`, { numbers: ['2001'] });
  expect((await caller('2025551999')).name).toBe('Z999');
});

test("an import reads local numbers by the phone's own, and warns of a block list with names", async () => {
  const { api, upload, caller } = await setUp();
  const file = 'Name,Phone\nRoofing,555-0143\nLoans,2025550144';
  expect((await upload(file, '?group=spam')).body).toMatchObject({
    skipped: [{ value: '555-0143' }],
    notes: [expect.stringContaining('nameless=true')],
  });
  await api.ok('PATCH', ALICE, { number: '+12025550100' });
  expect((await upload(file, '?group=spam&nameless=true&mode=replace')).body).toEqual({
    imported: 2,
    withoutNumber: 0,
    skipped: [],
  });
  expect(await caller(CALLER)).toMatchObject({ contact: false, groups: ['spam'] });
});

test('an upload does not land in a later phone of the same id', async () => {
  const { api, book } = await setUp();
  let asked: () => void;
  const isRead = new Promise((resolve) => {
    asked = resolve;
  });
  const payload = new Readable({ read: () => asked() });
  const uploading = api.app
    .inject({ method: 'POST', url: `${ALICE}/contacts/import`, payload, headers: { 'transfer-encoding': 'chunked' } })
    .then((reply) => reply);
  await isRead;
  await api.ok('DELETE', ALICE);
  await api.ok('PUT', ALICE);
  payload.push(CALLER);
  payload.push(null);
  expect([(await uploading).statusCode, await book()]).toEqual([404, []]);
});

test('a merge takes two spellings of a line for one contact', async () => {
  const { upload, book } = await setUp();
  for (const number of ['+5215555550143', '+525555550143']) await upload(`Name,Phone\nAna,${number}`);
  expect(await book()).toHaveLength(1);
});

test('a number that hundreds of entries share follows each change to them', async () => {
  const { api, upload, caller } = await setUp();
  await upload(['Name,Phone,Group', ...Array.from({ length: 300 }, (_, n) => `C${n},${CALLER},g${n}`)].join('\n'));
  await api.ok('PUT', `${ALICE}/contacts/a`, { name: 'First', numbers: [CALLER], groups: ['new'] });
  expect(await caller(CALLER)).toMatchObject({ name: 'First', groups: { length: 301 } });
  await api.ok('DELETE', `${ALICE}/contacts/a`);
  expect(await caller(CALLER)).toMatchObject({ name: 'C0', groups: { length: 300 } });
});

test.each([ALICE, OFFICE])('a contact of %s is changed or deleted only with its own latest ETag', async (owner) => {
  const api = await testApp();
  await api.ok('PUT', owner, US);
  const path = `${owner}/contacts/bob`;
  const put = (name, headers?) => api.send('PUT', path, { name, numbers: [CALLER] }, headers);
  expect((await put('Bob', { 'if-match': '*' })).status).toBe(412);
  const first = (await put('Bob', { 'if-none-match': '*' })).headers.etag;
  expect((await put('Rob', { 'if-none-match': '*' })).status).toBe(412);

  await api.ok('PUT', `${owner}/contacts/other`, { numbers: ['2001'] });
  expect((await api.send('GET', path)).headers.etag).toBe(first);
  const second = await put('Bobby', { 'if-match': `W/${first}` });
  expect(second.status).toBe(200);
  expect((await put('Rob', { 'if-match': first })).status).toBe(412);
  expect((await api.send('DELETE', path, undefined, { 'if-match': first })).status).toBe(412);
  expect((await api.ok('GET', path)).name).toBe('Bobby');

  await api.ok('POST', `${owner}/contacts/import?group=work`, `Name,Phone\nBobby,${CALLER}\n`);
  expect((await put('Rob', { 'if-match': second.headers.etag })).status).toBe(412);
  await api.ok('DELETE', path, undefined, { 'if-match': (await api.send('GET', path)).headers.etag });
});

test('of several edits with one ETag, on two replicas, exactly one is stored', async () => {
  const database = join(scratch(), 'shared.db');
  const replicas = [await testApp({ database }), await testApp({ database })];
  const path = `${ALICE}/contacts/bob`;
  await replicas[0].ok('PUT', ALICE, US);
  const { etag } = (await replicas[0].send('PUT', path, { name: 'Bob', numbers: [CALLER] })).headers;
  const replies = await Promise.all(
    [0, 1, 2, 3, 4, 5].map((n) =>
      replicas[n % 2].send('PUT', path, { name: `Bob ${n}`, numbers: [CALLER] }, { 'if-match': etag }),
    ),
  );
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412, 412, 412]);
  expect(await replicas[1].ok('GET', path)).toEqual(replies.find(({ status }) => status === 200).body);
});

test('a contact has no dry run, so asking for one stores nothing', async () => {
  const { api, book } = await setUp();
  expect((await api.send('PUT', `${ALICE}/contacts/bob?dryRun=true`, { numbers: [CALLER] })).status).toBe(422);
  expect(await book()).toEqual([]);
});
