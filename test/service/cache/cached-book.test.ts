import { expect, test } from 'vitest';
import { appWithBook } from '../../support/apps.js';
import { groupsOn, READS_BOOK, threeChunks, wholeReads } from '../../support/books.js';
import { ALICE, CALLER, OFFICE, US } from '../../support/client.js';
import { range } from '../../support/range.js';
import { racingReplicas } from '../../support/replicas.js';

test('a book that is replaced while it is read is never half old and half new', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('POST', `${ALICE}/contacts/import`, threeChunks('old'));
  const paused = b.store.pauseAt(READS_BOOK);
  const groups = groupsOn(b);
  const resume = await paused;
  await a.ok('POST', `${ALICE}/contacts/import?mode=replace`, threeChunks('new'));
  resume();
  expect(await groups).toEqual(['first new', 'last new']);
});

test('edits while a book is read start no second reading, and none of them is missed', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('POST', `${ALICE}/contacts/import`, threeChunks('old'));
  const paused = b.store.pauseAt(READS_BOOK);
  const calls = [groupsOn(b)];
  const resume = await paused;
  for (const n of range(5)) {
    await a.ok('PUT', `${ALICE}/contacts/0${n}`, { numbers: [CALLER], groups: [`${n}`] });
    calls.push(groupsOn(b));
    await b.store.settled();
  }
  resume();
  for (const groups of await Promise.all(calls)) expect(groups).toEqual([...'01234', 'first old', 'last old']);
  expect(wholeReads(b)).toBe(3);
});

test("small changes of a policy's book are fetched alone, and anything that the log lacks reads it whole", async () => {
  const { a, b, run } = await racingReplicas();
  await a.ok('PUT', OFFICE, US);
  await a.ok('PATCH', ALICE, { policies: ['office'] });
  const put = (id) => a.ok('PUT', `${OFFICE}/contacts/${id}`, { numbers: [CALLER], groups: [id] });
  const seen = async () => [(await groupsOn(b)).join(), wholeReads(b) > 0 ? 'whole' : 'changes'];
  await put('a');
  expect(await seen()).toEqual(['a', 'whole']);

  await put('b');
  await put('c');
  await a.ok('DELETE', `${OFFICE}/contacts/a`);
  await a.ok('DELETE', `${OFFICE}/contacts/c`);
  await a.ok('POST', `${OFFICE}/contacts/import`, `Name,Phone,Group\nD,${CALLER},d`);
  expect(await seen()).toEqual(['b,d', 'changes']);

  // A replica of an older release logs nothing.
  await put('e');
  await run("delete from contacts where id = 'b'");
  await run('update phones set book_revision = book_revision + 1');
  await put('f');
  expect(await seen()).toEqual(['d,e,f', 'whole']);

  // A restore takes back the last change, and other changes then get its revision and the next.
  await run("delete from contacts where id = 'f'");
  await run("delete from book_changes where contact = 'f'");
  await run('update phones set book_revision = book_revision - 1, book_nonce = 1');
  await put('g');
  await put('h');
  expect(await seen()).toEqual(['d,e,g,h', 'whole']);

  for (const id of 'ij') {
    const rows = range(300).map((n) => `${id}${n},${CALLER},${id}`);
    await a.ok('POST', `${OFFICE}/contacts/import`, ['Name,Phone,Group', ...rows].join('\n'));
  }
  expect(await seen()).toEqual(['d,e,g,h,i,j', 'whole']);
});

test('a large book is read whole, and a change of settings does not read it again', async () => {
  const { api, upload, caller } = await appWithBook();
  await upload(['Name,Phone', ...Array.from({ length: 2_500 }, (_, n) => `Z${n},202555${1_000 + n}`)].join('\n'));
  expect((await caller('2025551999')).name).toBe('Z999');
  // Behind the service's back: only a reload would notice.
  await api.store.transaction((tx) => tx.query('delete from contacts'));
  await api.ok('POST', `${ALICE}/quiet/toggle`);
  await api.ok('PUT', `${ALICE}/contacts/new`, { numbers: ['2001'] });
  expect((await caller('2025551999')).name).toBe('Z999');
});
