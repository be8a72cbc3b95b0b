import { expect, test } from 'vitest';
import { ContactBook } from '../../../src/core/callers/contact-book.js';
import { checkRoom } from '../../../src/service/books/address-books.js';
import { groupsOn, READS_BOOK, threeChunks, wholeReads } from '../../support/books.js';
import { ALICE, CALLER, OFFICE, US } from '../../support/client.js';
import { card } from '../../support/contact-files.js';
import { range } from '../../support/range.js';
import { racingReplicas, replicas } from '../../support/replicas.js';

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

test.each([ALICE, OFFICE])(
  'the groups of %s are listed by name, and one can be taken from every entry',
  async (owner) => {
    const { a, b } = await replicas();
    await a.ok('PUT', owner, US);
    const many = range(30).map((n) => `é/${n + 10}`.padEnd(100, '電'));
    for (const [id, name, groups] of [
      ['mum', 'Mum', ['Family', 'spam']],
      ['robot', undefined, ['SPAM']],
      ['shop', undefined, ['spam', ...many]],
      ['bare', undefined, []],
    ])
      await a.ok('PUT', `${owner}/contacts/${id}`, { name, numbers: [CALLER], groups });
    async function groups(cursor = '') {
      const page = await b.ok('GET', `${owner}/groups?limit=3&cursor=${cursor}`);
      return [...page.groups, ...(page.next ? await groups(page.next) : [])];
    }
    const ids = async (query) => (await b.ok('GET', `${owner}/contacts?${query}`)).contacts.map(({ id }) => id);
    expect(await groups()).toEqual([
      { name: 'Family', entries: 1 },
      { name: 'SPAM', entries: 3 },
      ...many.map((name) => ({ name, entries: 1 })),
    ]);
    expect([await ids('group=Spam'), await ids('group=spam&q=mum')]).toEqual([['mum', 'robot', 'shop'], ['mum']]);

    for (const name of ['Spam', many[0]]) await a.ok('DELETE', `${owner}/groups/${encodeURIComponent(name)}`);
    expect([await ids(''), await ids('group=spam'), (await groups()).length]).toEqual([
      ['bare', 'mum', 'shop'],
      [],
      30,
    ]);
    expect((await a.send('DELETE', `${owner}/groups/spam`)).status).toBe(404);
  },
);

test.each([ALICE, OFFICE])('%s takes no group whose URL would lead elsewhere', async (owner) => {
  const { a } = await replicas(1);
  await a.ok('PUT', owner, US);
  for (const name of ['.', '..', ' .. ', '../', 'x/../..', '../contacts/mum']) {
    const put = await a.send('PUT', `${owner}/contacts/odd`, { numbers: [CALLER], groups: ['fine', name] });
    const imported = await a.send('POST', `${owner}/contacts/import?group=${encodeURIComponent(name)}`, CALLER);
    expect([put.body.errors[0].pointer, imported.body.errors[0].pointer], name).toEqual(['/groups/1', '/group']);
  }
  const file = card('FN:Ann', `TEL:${CALLER}`, 'CATEGORIES:..,...,a/b,* .,.net');
  expect((await a.ok('POST', `${owner}/contacts/import`, file)).skipped).toMatchObject([
    { value: '..', reason: expect.stringMatching(/cannot be named.*kept, without this group/) },
    { value: '.' },
  ]);
  expect((await a.ok('GET', `${owner}/groups`)).groups.map(({ name }) => name)).toEqual(['...', '.net', 'a/b']);
});
