import { expect, test } from 'vitest';
import { findHead } from '../../../src/store/phones.js';
import { appWithFeeds } from '../../support/apps.js';
import { daily, startFeed } from '../../support/calendars.js';
import { ALICE, US, WORK } from '../../support/client.js';
import { racingReplicas } from '../../support/replicas.js';

test('a rule cannot come to follow a calendar that was deleted before it got the lock', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('PUT', `${ALICE}/calendars/work`, daily(17));
  await b.store.settled();
  const paused = b.store.pauseAt(/^begin/);
  const following = b.send('PUT', `${ALICE}/strategies/silent`, { during: [{ calendar: 'work' }] });
  const resume = await paused;
  await a.ok('DELETE', `${ALICE}/calendars/work`);
  resume();
  expect((await following).status).toBe(422);
});

/** Gives the reply to the feed's next request, once that has come, for the test to end when it likes. */
const holdNext = (feed) =>
  new Promise((resolve) => {
    feed.answer = (_, reply) => resolve(reply);
  });

test('a slow fetch does not overwrite the copy of one that began later', async () => {
  const { api } = await appWithFeeds();
  const feed = await startFeed(daily(18));
  await api.ok('PUT', WORK, { url: feed.url });
  const held = holdNext(feed);
  const slow = api.ok('POST', `${WORK}/refresh`);
  const reply = await held;

  api.clock.advance(1);
  feed.answer = daily(22);
  const newer = await api.ok('POST', `${WORK}/refresh`);
  reply.end(daily(20));
  await slow;
  expect([newer.next[0].start, await api.ok('GET', WORK)]).toEqual(['2030-01-07T22:00:00.000Z', newer]);
});

test('a calendar is refused if its phone was deleted and made again while it was fetched', async () => {
  const { api } = await appWithFeeds();
  const feed = await startFeed();
  const held = holdNext(feed);
  const subscribing = api.send('PUT', WORK, { url: feed.url });
  const reply = await held;
  await api.ok('DELETE', ALICE);
  await api.ok('PUT', ALICE, US);
  reply.end(daily(17));
  expect([(await subscribing).status, await api.store.query('select name from calendars')]).toEqual([404, []]);
});

test('a feed that recovers unchanged makes every cache load it again, and one that stays well does not', async () => {
  const { api } = await appWithFeeds();
  const feed = await startFeed(daily(17));
  await api.ok('PUT', WORK, { url: feed.url });
  async function refreshWith(answer) {
    const stamp = async () => (await findHead(api.store, 'alice')).stamp;
    const before = await stamp();
    feed.answer = answer;
    const { error } = (await api.ok('POST', `${WORK}/refresh`)).feed;
    return { error, isRestamped: (await stamp()) !== before };
  }
  expect([await refreshWith('Down'), await refreshWith(daily(17)), await refreshWith(daily(17))]).toEqual([
    { error: expect.any(String), isRestamped: true },
    { error: null, isRestamped: true },
    { error: null, isRestamped: false },
  ]);
});
