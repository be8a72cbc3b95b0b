import { expect, test } from 'vitest';
import { ContactBook } from '../../../src/core/callers/contact-book.js';
import { checkRoom } from '../../../src/service/books/address-books.js';
import { groupsOn, READS_BOOK, threeChunks, wholeReads } from '../../support/books.js';
import { ALICE } from '../../support/client.js';
import { range } from '../../support/range.js';
import { racingReplicas } from '../../support/replicas.js';

test('a search stops once its client has left', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('POST', `${ALICE}/contacts/import`, threeChunks('old'));
  await groupsOn(b);
  wholeReads(b);
  const url = await b.serve();
  const closed = new Promise((resolve) => b.app.server.once('request', (_, reply) => reply.once('close', resolve)));
  const paused = b.store.pauseAt(READS_BOOK);
  const leaving = new AbortController();
  fetch(`${url}${ALICE}/contacts?q=nobody`, { signal: leaving.signal }).catch(() => {});
  const resume = await paused;
  leaving.abort();
  await closed;
  resume();
  await b.store.settled();
  expect(wholeReads(b)).toBe(1);
});

test('a full book has room for an edit, but not for another contact', () => {
  const contact = (n) => ({ id: `c${n}`, name: null, numbers: [`${100_000 + n}`], groups: [] });
  const book = new ContactBook();
  for (const n of range(50_000)) book.put(contact(n));
  expect(() => checkRoom(book, [contact(0)])).not.toThrow();
  expect(() => checkRoom(book, [contact(50_000)])).toThrow(/That makes 50001 contacts/);
});
