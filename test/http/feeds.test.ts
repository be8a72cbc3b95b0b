// Every server here is the test's own, on loopback. Other addresses are only ever judged, with no socket opened.
import { Agent } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fetchFeed, readFeedUrl } from '../../src/calendars/fetch.js';
import { testApp } from '../support/app.js';
import { daily, startFeed } from '../support/calendars.js';
import { ALICE, US } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { soon } from '../support/events.js';

const WORK = `${ALICE}/calendars/work`;
const redirect = (location) => (_, reply) => reply.writeHead(302, { location }).end();
const resolvingTo = (address) => (_host, _options, done) =>
  done(null, [{ address, family: address.includes(':') ? 6 : 4 }]);

async function setUp(options?) {
  const logged = [];
  const api = await testApp({ allowFeedHosts: ['127.0.0.1'], log: (_, line) => logged.push(line), ...options });
  await api.ok('PUT', ALICE, US);
  return { api, logged };
}

test('a feed that fails keeps its last good copy, says why, and never shows its secret', async () => {
  const { api, logged } = await setUp();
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

test('a feed cannot reach loopback by its address, by a name or by a redirect, unless that host is allowed', async () => {
  const inner = await startFeed(daily(17), '127.0.0.2');
  const outer = await startFeed(redirect(inner.url));
  const { api } = await setUp({
    allowFeedHosts: ['127.0.0.1', 'Cloud.test'],
    lookupFeedHost: resolvingTo('127.0.0.2'),
  });
  const subscribe = (host) => api.send('PUT', WORK, { url: `http://${host}:${inner.port}/` });
  const refusals = [await api.send('PUT', WORK, { url: outer.url })];
  for (const host of ['127.0.0.2', '0x7f000002', '[::ffff:127.0.0.2]', 'other.test'])
    refusals.push(await subscribe(host));
  for (const { body } of refusals) expect(body.detail).toMatch(/private.*--allow-feed-host/);
  expect([inner.requests.length, (await subscribe('cloud.test')).status]).toEqual([0, 201]);
});

test.each([
  ...['10.0.0.1', '172.16.0.1', '192.168.0.1', '169.254.0.1', '100.64.0.1', '0.0.0.0', 'fd00::1', 'fe80::1', '::1'].map(
    (address) => [address, /private/],
  ),
  ['8.8.8.8', /would connect/],
])('a name that leads to %s is judged before any connection is made', async (address, outcome) => {
  // This stands in for the socket beneath the guard. It only looks the name up, and so can send nothing anywhere.
  const connect = vi.spyOn(Agent.prototype, 'createConnection').mockImplementation(({ host, lookup }, done) => {
    lookup(host, { all: true }, (error) => done(error ?? new Error('would connect')));
  });
  onTestFinished(() => connect.mockRestore());
  const options = { allowedHosts: [], lookup: resolvingTo(address), signal: new AbortController().signal, admit() {} };
  await expect(fetchFeed(new URL('http://feed.test/'), options)).rejects.toThrow(outcome);
});

test('webcal means https', () => {
  expect(readFeedUrl(' WEBCAL://feed.test/a.ics?b').href).toBe('https://feed.test/a.ics?b');
});

test('a feed that never ends is given up after 30 seconds', async () => {
  const feed = await startFeed((_, reply) => reply.write('BEGIN:VCALENDAR\n', () => vi.advanceTimersByTime(30_000)));
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const options = { allowedHosts: ['127.0.0.1'], signal: new AbortController().signal, admit() {} };
  await expect(fetchFeed(new URL(feed.url), options)).rejects.toThrow(/within 30 seconds/);
});

test('a slow feed holds up no call, no other feed and no shutdown, and cannot undo what came after it', async () => {
  const { api } = await setUp();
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
  const { api } = await setUp();
  const feed = await startFeed(() => {});
  const requests = Array.from({ length: 21 }, () => api.send('PUT', WORK, { url: feed.url }));
  expect((await Promise.race(requests)).status).toBe(503);
});

test('the command takes allowed hosts from its environment', async () => {
  const api = await startCommand({ env: { RINGSTACK_ALLOW_FEED_HOST: 'cloud.test, 127.0.0.1' } });
  await api.ok('PUT', ALICE, US);
  expect((await api.send('PUT', WORK, { url: (await startFeed(daily(17))).url })).status).toBe(201);
});
