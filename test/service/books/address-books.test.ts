import { expect, test } from 'vitest';
import { groupsOn, READS_BOOK, threeChunks, wholeReads } from '../../support/books.js';
import { ALICE } from '../../support/client.js';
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
