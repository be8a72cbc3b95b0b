import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../src/core/input/limits.js';
import { changeBook } from '../../../src/store/contacts.js';
import { findHead } from '../../../src/store/phones.js';
import { appWithBook } from '../../support/apps.js';
import { groupsOn } from '../../support/books.js';
import { ALICE, CALLER } from '../../support/client.js';
import { range } from '../../support/range.js';
import { racingReplicas, replicas } from '../../support/replicas.js';

test('an import is planned again if a contact was changed before it got the lock', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('PUT', `${ALICE}/contacts/bob`, { name: 'Bob', numbers: [CALLER] });
  await b.store.settled();
  const paused = b.store.pauseAt(/^begin/);
  const importing = b.ok('POST', `${ALICE}/contacts/import`, `Name,Phone,Group\nBob,${CALLER},imported`);
  const resume = await paused;
  await a.ok('PUT', `${ALICE}/contacts/bob`, { name: 'Bob', numbers: [CALLER], groups: ['edited'] });
  resume();
  await importing;
  expect(await groupsOn(a)).toEqual(['edited', 'imported']);
});

test('an upload does not land in a later phone of the same id', async () => {
  const { api, book } = await appWithBook();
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

const RENEW = `${ALICE}/contacts/import?mode=replace-group&group=spam&nameless=true`;

test('a list is renewed on every replica, the contacts stay, and the same list again writes nothing', async () => {
  const { a, b, run } = await racingReplicas();
  await a.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: ['202 555 0177'], groups: ['family', 'Spam'] });
  const list = (start) =>
    range(1_500)
      .map((n) => `+1312${2_000_000 + start + n}`)
      .join('\n');
  const groupsOf = async (from) => (await b.ok('POST', `${ALICE}/preview`, { from })).caller.groups.join();
  const seen = () => Promise.all(['+13122000000', '+13122001400', '+13122002000', '202 555 0177'].map(groupsOf));
  await a.ok('POST', RENEW, list(0));
  expect(await seen()).toEqual(['spam', 'spam', '', 'family']);
  await a.ok('POST', RENEW, list(1_200));
  expect(await seen()).toEqual(['', 'spam', 'spam', 'family']);

  const state = () => run('select book_revision, (select count(*) from contacts) as entries from phones');
  const before = await state();
  await a.ok('POST', RENEW, list(1_200));
  expect([await state(), before[0].entries]).toEqual([before, 1_501]);
});

test('an error page renews no list, and the group must be named', async () => {
  const { a } = await replicas(1);
  await a.ok('POST', RENEW, CALLER);
  for (const page of [
    '',
    '503',
    'Service unavailable\n2025550199',
    '404: Not Found',
    '<html>Call 2025550199</html>',
    '{"error":2025550199}',
    'Sorry!\nWe are down.\n2025550199',
  ])
    expect((await a.send('POST', RENEW, page)).status, page).toBe(422);
  expect(
    (await a.send('POST', `${ALICE}/contacts/import?mode=replace-group`, '2025550199')).body.errors[0].pointer,
  ).toBe('/group');
  expect((await a.ok('GET', `${ALICE}/contacts`)).contacts).toMatchObject([{ numbers: [CALLER] }]);
});

test('a renewal that would overfill the book is refused whole, and the entries that it drops make room', async () => {
  const { a } = await replicas(1);
  const numbers = range(LIMITS.bookNumbers - 1).map((n) => `+1312${2_000_000 + n}`);
  const entries = range(LIMITS.bookNumbers / 1_000).map((n) => numbers.slice(n * 1_000, (n + 1) * 1_000));
  const put = entries.map((each, n) => ({ id: `c${n}`, name: 'Firm', numbers: each, groups: [] }));
  await a.store.transaction(async (tx) => changeBook(tx, await findHead(tx, 'alice'), { put }));
  await a.ok('POST', RENEW, '2025550101');
  await a.ok('POST', RENEW, CALLER);

  const { status, body } = await a.send('POST', RENEW, '2025550101\n2025550102');
  expect([status, body.detail, await groupsOn(a)]).toEqual([422, expect.stringMatching(/holds at most/), ['spam']]);
});
