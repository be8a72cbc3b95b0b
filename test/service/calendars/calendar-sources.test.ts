import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { appWithFeeds } from '../../support/apps.js';
import { daily, redirect, startFeed } from '../../support/calendars.js';
import { ALICE, US, WORK } from '../../support/client.js';
import { testClock } from '../../support/clock.js';
import { newDatabase } from '../../support/database.js';
import { soon } from '../../support/events.js';
import { pausable } from '../../support/pausable.js';

test('a feed that is due is fetched by one replica, though both find it', async () => {
  const options = {
    database: await newDatabase(),
    clock: testClock(),
    allowFeedHosts: ['127.0.0.1'],
    wrapStore: pausable,
  };
  const [a, b] = [await testApp(options), await testApp(options)];
  const feed = await startFeed(daily(20));
  await a.ok('PUT', ALICE, US);
  await a.ok('PUT', `${ALICE}/calendars/work`, { url: feed.url });
  await a.ok('PUT', `${ALICE}/strategies/silent`, { during: [{ calendar: 'work' }] });
  feed.answer = daily(17);
  const paused = [a, b].map(({ store }) => store.pauseAt(/where \(next_fetch <=/));
  options.clock.advance(15);
  for (const resume of await Promise.all(paused)) resume();
  await soon(() => Promise.all([a.ring(), b.ring()])).toEqual(['silent', 'silent']);
  expect(feed.requests).toHaveLength(2);
});

test('a feed that fails keeps its last good copy, says why, and never shows its secret', async () => {
  const { api, logged } = await appWithFeeds();
  const feed = await startFeed(daily(17));
  expect(await api.send('PUT', `${WORK}?match=title`, { url: feed.url })).toMatchObject({
    status: 201,
    body: { feed: { host: '127.0.0.1', fetchedAt: '2030-01-07T17:00:00.000Z', error: null } },
  });
  await api.ok('PUT', `${ALICE}/strategies/silent`, { during: [{ calendar: 'work' }] });

  const failures = [
    ['<html>Sign in to s3cret.ics</html>', /web page/],
    [daily(20).slice(0, -20), /cut off/],
    [(_, reply) => reply.writeHead(404).end(), /status 404/],
    [
      (_, reply) => reply.writeHead(200, { 'content-length': 9_999 }).write(daily(20), () => reply.destroy()),
      /broke off/,
    ],
    [redirect(feed.url), /more than 5 times/],
    [redirect('ftp://127.0.0.1/s3cret'), /not https/],
    [
      (_, reply) => reply.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(17 * 2 ** 20))),
      /16 MB/,
    ],
  ];
  for (const [answer, cause] of failures) {
    feed.answer = answer;
    const refreshed = await api.send('POST', `${WORK}/refresh`);
    const subscribed = await api.send('PUT', `${ALICE}/calendars/other`, { url: feed.url });
    expect([refreshed.body.feed.error, subscribed.body.detail]).toEqual(Array(2).fill(expect.stringMatching(cause)));
    expect([subscribed.status, await api.ring()]).toEqual([422, 'silent']);
    expect(refreshed.text + subscribed.text + logged).not.toMatch(/s3cret/);
  }
  expect((await api.send('GET', '/metrics')).text).toContain(`feed_failures_total ${2 * failures.length}\n`);
  api.clock.advance(24 * 60);
  expect((await api.ok('GET', `${ALICE}/warnings`)).warnings[0].detail).toMatch(/not been fetched since 2030-01-07/);

  // The feed has kept its filter, which this title does not pass.
  feed.answer = (_, reply) =>
    reply.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(daily(17).replace('title', 'lunch')));
  expect(await api.ok('POST', `${WORK}/refresh`)).toMatchObject({ next: [], feed: { error: null } });
  expect(feed.requests[0].headers['user-agent']).toMatch(/^Mozilla.*Ringstack/);
});

test('a slow feed holds up no call, no other feed and no shutdown, and cannot undo what came after it', async () => {
  const { api } = await appWithFeeds();
  const [slow, quick] = [await startFeed(daily(17)), await startFeed(daily(17))];
  await api.ok('PUT', `${ALICE}/calendars/slow`, { url: slow.url });
  await api.ok('PUT', WORK, { url: quick.url });
  const waiting = [];
  slow.answer = (_, reply) => waiting.push(reply);
  quick.answer = daily(20);
  api.clock.advance(15);
  const firstStart = async (path) => (await api.ok('GET', path)).next[0].start.slice(11, 13);
  await soon(async () => [waiting.length, await firstStart(WORK), await api.ring()]).toEqual([1, '20', 'ringtone']);

  const refreshing = api.send('POST', `${ALICE}/calendars/slow/refresh`);
  await soon(() => waiting.length).toBe(2);
  await api.ok('PUT', `${ALICE}/calendars/slow`, daily(22));
  waiting[1].end(daily(23));
  await refreshing;
  expect(await firstStart(`${ALICE}/calendars/slow`)).toBe('22');
  await api.close();
});

test('one phone can have only so many fetches running', async () => {
  const { api } = await appWithFeeds();
  const feed = await startFeed(() => {});
  const requests = Array.from({ length: 21 }, () => api.send('PUT', WORK, { url: feed.url }));
  expect((await Promise.race(requests)).status).toBe(503);
});
