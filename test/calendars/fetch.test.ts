// Every server here is the test's own, on loopback. Other addresses are only ever judged, with no socket opened.
import { Agent } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fetchFeed, readFeedUrl } from '../../src/calendars/fetch.js';
import { appWithFeeds } from '../support/apps.js';
import { daily, redirect, startFeed } from '../support/calendars.js';
import { WORK } from '../support/client.js';

const resolvingTo = (address) => (_host, _options, done) =>
  done(null, [{ address, family: address.includes(':') ? 6 : 4 }]);

test('a feed cannot reach loopback by its address, by a name or by a redirect, unless that host is allowed', async () => {
  const inner = await startFeed(daily(17), '127.0.0.2');
  const outer = await startFeed(redirect(inner.url));
  const { api } = await appWithFeeds({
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
  ['64:ff9b::808:808', /would connect/],
  ['64:ff9b::a00:1', /private/],
  ['64:ff9b::7f00:1', /private/],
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

const fetchOnLoopback = (url) =>
  fetchFeed(new URL(url), { allowedHosts: ['127.0.0.1'], signal: new AbortController().signal, admit() {} });

test.each([
  'HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n',
  'HTTP/1.1 101 Switching Protocols\r\n\r\n',
  'HTTP/1.1 304 Not Modified\r\n\r\n',
  'SSH-2.0-server\r\n',
])('a server that says %j and then nothing ends the fetch with an error', async (answer) => {
  const feed = await startFeed(({ socket }) => socket.write(answer));
  await expect(fetchOnLoopback(feed.url)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('127.0.0.1'),
  });
});

test('a login may hold a %, follows a redirect within its origin, and never leaves that', async () => {
  const [home, other] = [await startFeed(), await startFeed()];
  const origin = `http://127.0.0.1:${home.port}`;
  const next = { '/1': redirect(`${origin}/2`), '/2': redirect('/3'), '/3': redirect(`//127.0.0.1:${other.port}/`) };
  home.answer = (request, reply) => (next[request.url] ? next[request.url](request, reply) : reply.end(daily(17)));
  other.answer = redirect(`${origin}/back`);
  await fetchOnLoopback(`http://ada%40x.org:100%sure%21@127.0.0.1:${home.port}/1`);
  const logins = (feed) => feed.requests.map(({ headers }) => headers.authorization);
  const login = `Basic ${btoa('ada@x.org:100%sure!')}`;
  expect([logins(home), logins(other)]).toEqual([[login, login, login, undefined], [undefined]]);
});

test('a failed connection mentions proxies', async () => {
  const feed = await startFeed(({ socket }) => socket.destroy());
  await expect(fetchOnLoopback(feed.url)).rejects.toThrow(/HTTP proxy/);
});
