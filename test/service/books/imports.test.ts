import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { appWithBook } from '../../support/apps.js';
import { groupsOn } from '../../support/books.js';
import { ALICE, CALLER } from '../../support/client.js';
import { racingReplicas } from '../../support/replicas.js';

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
