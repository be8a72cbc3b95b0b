import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { appWithBook } from '../../support/apps.js';
import { ALICE, CALLER, OFFICE, US } from '../../support/client.js';
import { scratch } from '../../support/scratch.js';

test('a contact is created, put back, replaced and deleted, and calls follow at once', async () => {
  const { api, caller } = await appWithBook();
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

test('a number that hundreds of entries share follows each change to them', async () => {
  const { api, upload, caller } = await appWithBook();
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
  const { api, book } = await appWithBook();
  expect((await api.send('PUT', `${ALICE}/contacts/bob?dryRun=true`, { numbers: [CALLER] })).status).toBe(422);
  expect(await book()).toEqual([]);
});

test('people can be listed apart from numbers with no name', async () => {
  const { api, upload } = await appWithBook();
  await upload('2025550161\n2025550162\n', '?group=spam');
  await upload('Name,Phone\nMum,2025550177\n');
  const namesFor = async (query) =>
    (await api.ok('GET', `${ALICE}/contacts?${query}`)).contacts.map(({ name }) => name);
  const queries = ['named=true&limit=1', 'named=false', 'named=false&q=0162', 'named=true&group=spam', 'named='];
  expect(await Promise.all(queries.map(namesFor))).toEqual([['Mum'], [null, null], [null], [], [null, null, 'Mum']]);
});
