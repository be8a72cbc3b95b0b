import { once } from 'node:events';
import { expect, test } from 'vitest';
import { appWithFeeds } from '../../support/apps.js';
import { daily, startFeed } from '../../support/calendars.js';
import { ALICE, WORK } from '../../support/client.js';
import { soon } from '../../support/events.js';

const MODIFIED = 'Mon, 07 Jan 2030 10:00:00 GMT';
let stamps = 0;

test.each([
  [
    'honours If-None-Match',
    ({ headers }, reply) =>
      headers['if-none-match'] === '"v1"' ? reply.writeHead(304).end() : reply.setHeader('etag', '"v1"').end(daily(18)),
    [200, 304, 200],
  ],
  [
    'honours If-Modified-Since',
    ({ headers }, reply) =>
      headers['if-modified-since'] === MODIFIED
        ? reply.writeHead(304).end()
        : reply.setHeader('last-modified', MODIFIED).end(daily(18)),
    [200, 304, 200],
  ],
  ['sends the same file', (_, reply) => reply.end(daily(18)), [200, 200, 200]],
  [
    'stamps every reply anew',
    (_, reply) => reply.end(daily(18).replace('Secret title', `${stamps++}`)),
    [200, 200, 200],
  ],
])('an unchanged feed that %s reloads no replica, and its five years still move on', async (_, answer, expected) => {
  const { api } = await appWithFeeds();
  const statuses = [];
  const feed = await startFeed((request, reply) => statuses.push(answer(request, reply).statusCode));
  const stamp = () => api.store.query('select nonce from phones');
  const first = await api.send('PUT', WORK, { url: feed.url });
  const before = await stamp();
  const fetchedAt = async () => (await api.ok('GET', WORK)).feed.fetchedAt;

  api.clock.advance(15);
  await soon(fetchedAt).toBe('2030-01-07T17:15:00.000Z');
  expect([await stamp(), (await api.send('GET', WORK)).headers.etag]).toEqual([before, first.headers.etag]);

  api.clock.advance(48 * 60);
  await soon(fetchedAt).toBe('2030-01-09T17:15:00.000Z');
  expect([(await api.ok('GET', WORK)).coversUntil, statuses]).toEqual(['2035-01-09T17:15:00.000Z', expected]);
});

test('a feed that comes back unchanged after a failure has no error any more', async () => {
  const { api } = await appWithFeeds();
  const feed = await startFeed(daily(18));
  await api.ok('PUT', WORK, { url: feed.url });
  const errorWith = async (answer) => {
    feed.answer = answer;
    return (await api.ok('POST', `${WORK}/refresh`)).feed.error;
  };
  expect([await errorWith('<html>'), await errorWith(daily(18))]).toEqual([expect.stringMatching(/web page/), null]);
});

test('after the clock is set back, a feed is still fetched, on request and on time', async () => {
  const { api } = await appWithFeeds();
  const feed = await startFeed(daily(18));
  await api.ok('PUT', WORK, { url: feed.url });
  const hourIn = ({ next }) => next[0].start.slice(11, 13);
  api.clock.advance(-5);
  feed.answer = daily(20);
  expect(hourIn(await api.ok('POST', `${WORK}/refresh`))).toBe('20');
  feed.answer = daily(22);
  api.clock.advance(-24 * 60);
  await soon(async () => hourIn(await api.ok('GET', WORK))).toBe('22');
});

test('a fetch ends when its client leaves, and counts as no failure', async () => {
  const { api, logged } = await appWithFeeds();
  const leaving = new AbortController();
  const feed = await startFeed(() => leaving.abort());
  const request = { method: 'PUT', body: JSON.stringify({ url: feed.url }), signal: leaving.signal };
  await fetch(`${await api.serve()}${WORK}`, request).catch(() => {});
  const [{ socket }] = feed.requests;
  if (!socket.destroyed) await once(socket, 'close');
  expect([await api.ok('GET', `${ALICE}/calendars`), logged.length]).toEqual([{ calendars: [] }, 0]);
  expect((await api.send('GET', '/metrics')).text).toContain('feed_failures_total 0\n');
});
