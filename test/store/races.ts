// What the service promises when requests overlap. Replica `b` has a store that the test can pause.
import { PhoneNumber } from 'libphonenumber-js/max';
import { expect, onTestFinished, test, vi } from 'vitest';
import { testApp } from '../support/app.js';
import { daily, startFeed } from '../support/calendars.js';
import { ALICE, bearer, CALLER, OFFICE, TOKEN, US } from '../support/client.js';
import { testClock } from '../support/clock.js';
import { listen, soon } from '../support/events.js';
import { pausable } from '../support/pausable.js';

const READS_PHONE = /state from phones where id = \?$/;
const READS_BOOK = /^select id, entry from contacts/;
const range = (length) => Array.from({ length }, (_, index) => index);

export function raceContract(newDatabase) {
  async function replicas() {
    const logged = [];
    const options = { database: await newDatabase(), log: (_, line) => logged.push(line) };
    const a = await testApp(options);
    const b = await testApp({ ...options, wrapStore: pausable });
    await a.ok('PUT', ALICE, US);
    const run = (text, values?) => a.store.transaction((tx) => tx.query(text, values));
    return { a, b, run, logged };
  }

  const groupsOn = async (api, from = CALLER) => (await api.ok('POST', `${ALICE}/preview`, { from })).caller.groups;
  const wholeReads = ({ store }) => store.statements.splice(0).filter((text) => READS_BOOK.test(text)).length;

  /** Three chunks of contacts, with the caller in the first and the last. */
  function book(group) {
    const others = range(2_500).map((n) => `M${n},+1312${2_000_000 + n},`);
    return ['Name,Phone,Group', `A,${CALLER},first ${group}`, ...others, `Z,${CALLER},last ${group}`].join('\n');
  }

  test('a slow read does not undo a later change, and is not given to a call that came after that change', async () => {
    const { a, b } = await replicas();
    const paused = b.store.pauseAt(READS_PHONE);
    const early = b.ring();
    const resume = await paused;
    await a.ok('PUT', `${ALICE}/strategies/silent`);
    const late = b.ring();
    await b.store.settled();
    resume();
    await early;
    expect(await late).toBe('silent');
    b.store.goDown();
    expect(await b.ok('POST', `${ALICE}/advertise`)).toMatchObject({ announcement: 'silent', stale: true });
  });

  test("a replica's own changes are there for an outage that follows at once", async () => {
    const { b } = await replicas();
    await b.ok('PUT', `${ALICE}/strategies/silent`, { unless: [{ contact: true }] });
    await b.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER] });
    b.store.goDown();
    expect([await b.ring(), await b.ring({})]).toEqual(['ringtone', 'silent']);
  });

  test('calls that were cleared make no repeat, also in an outage', async () => {
    const { b } = await replicas();
    await b.ok('PUT', `${ALICE}/strategies/silent`, { unless: [{ repeat: {} }] });
    await b.ring();
    await b.ok('DELETE', `${ALICE}/calls`);
    b.store.goDown();
    expect([await b.ring(), await b.ring()]).toEqual(['silent', 'ringtone']);
  });

  test('a call is decided by one version of a policy, though another comes while it waits', async () => {
    const { a, b } = await replicas();
    await a.ok('PUT', OFFICE);
    await a.ok('PATCH', ALICE, { policies: ['office'] });
    await b.ring();
    const paused = b.store.pauseAt(/as question/);
    const repeated = b.ring();
    const resume = await paused;
    await b.ok('PUT', `${OFFICE}/strategies/reject`, { unless: [{ repeat: {} }] });
    resume();
    expect(await repeated).toBe('ringtone');
  });

  test('a key that is revoked while it is read is not remembered', async () => {
    const options = { database: await newDatabase(), token: TOKEN };
    const [a, b] = [await testApp(options), await testApp({ ...options, wrapStore: pausable })];
    const { id, token } = await a.ok('POST', '/v1/keys', { role: 'admin' });
    const status = async () => (await b.send('GET', '/v1/phones', undefined, bearer(token))).status;
    const paused = b.store.pauseAt(/from access_keys where hash = /);
    const early = status();
    const resume = await paused;
    await b.ok('DELETE', `/v1/keys/${id}`);
    resume();
    await early;
    expect(await status()).toBe(401);
  });

  test('a new calendar decides the next call on every replica, and is there in an outage', async () => {
    const { a, b } = await replicas();
    await a.ok('PUT', `${ALICE}/calendars/work`, daily(20));
    await a.ok('PUT', `${ALICE}/strategies/silent`, { during: [{ calendar: 'work' }] });
    expect(await b.ring()).toBe('ringtone');
    await a.ok('PUT', `${ALICE}/calendars/work`, daily(17));
    expect(await b.ring()).toBe('silent');

    b.store.statements.length = 0;
    await b.ok('PATCH', ALICE, { name: 'Its times are not read again' });
    expect(b.store.statements.filter((text) => text.includes('times from calendars'))).toEqual([]);
    b.store.goDown();
    expect(await b.ok('POST', `${ALICE}/advertise`)).toMatchObject({ announcement: 'silent', stale: true });
  });

  test('a rule cannot come to follow a calendar that was deleted before it got the lock', async () => {
    const { a, b } = await replicas();
    await a.ok('PUT', `${ALICE}/calendars/work`, daily(17));
    await b.store.settled();
    const paused = b.store.pauseAt(/^begin/);
    const following = b.send('PUT', `${ALICE}/strategies/silent`, { during: [{ calendar: 'work' }] });
    const resume = await paused;
    await a.ok('DELETE', `${ALICE}/calendars/work`);
    resume();
    expect((await following).status).toBe(422);
  });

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
    const paused = [a, b].map(({ store }) => store.pauseAt(/where next_fetch <=/));
    options.clock.advance(15);
    for (const resume of await Promise.all(paused)) resume();
    await soon(() => Promise.all([a.ring(), b.ring()])).toEqual(['silent', 'silent']);
    expect(feed.requests).toHaveLength(2);
  });

  test('earlier calls are looked for only while a rule with repeat is on, and count from before it was', async () => {
    const { a, b } = await replicas();
    await a.ok('PUT', OFFICE, {
      ...US,
      strategies: [{ name: 'silent', during: [{ from: '12:05', to: '13:00' }], unless: [{ repeat: {} }] }],
    });
    await a.ok('PATCH', ALICE, { policies: ['office'] });
    await a.ring();
    for (const api of [a, b]) await api.ok('GET', `${ALICE}/calls`);
    const query = vi.spyOn(b.store, 'query');
    const tryAt = async (time) => {
      query.mockClear();
      const { announcement } = await b.ok('POST', `${ALICE}/preview`, { from: CALLER, at: `2030-01-07T${time}` });
      return [announcement, JSON.stringify(query.mock.calls).includes(CALLER)];
    };
    expect([await tryAt('12:04'), await tryAt('12:05'), await tryAt('12:16')]).toEqual([
      ['ringtone', false],
      ['ringtone', true],
      ['silent', true],
    ]);
  });

  test('a book that is replaced while it is read is never half old and half new', async () => {
    const { a, b } = await replicas();
    await a.ok('POST', `${ALICE}/contacts/import`, book('old'));
    const paused = b.store.pauseAt(READS_BOOK);
    const groups = groupsOn(b);
    const resume = await paused;
    await a.ok('POST', `${ALICE}/contacts/import?mode=replace`, book('new'));
    resume();
    expect(await groups).toEqual(['first new', 'last new']);
  });

  test('edits while a book is read start no second reading, and none of them is missed', async () => {
    const { a, b } = await replicas();
    await a.ok('POST', `${ALICE}/contacts/import`, book('old'));
    const paused = b.store.pauseAt(READS_BOOK);
    const calls = [groupsOn(b)];
    const resume = await paused;
    for (const n of range(5)) {
      await a.ok('PUT', `${ALICE}/contacts/0${n}`, { numbers: [CALLER], groups: [`${n}`] });
      calls.push(groupsOn(b));
      await b.store.settled();
    }
    resume();
    for (const groups of await Promise.all(calls)) expect(groups).toEqual([...'01234', 'first old', 'last old']);
    expect(wholeReads(b)).toBe(3);
  });

  test("small changes of a policy's book are fetched alone, and anything that the log lacks reads it whole", async () => {
    const { a, b, run } = await replicas();
    await a.ok('PUT', OFFICE, US);
    await a.ok('PATCH', ALICE, { policies: ['office'] });
    const put = (id) => a.ok('PUT', `${OFFICE}/contacts/${id}`, { numbers: [CALLER], groups: [id] });
    const seen = async () => [(await groupsOn(b)).join(), wholeReads(b) > 0 ? 'whole' : 'changes'];
    await put('a');
    expect(await seen()).toEqual(['a', 'whole']);

    await put('b');
    await put('c');
    await a.ok('DELETE', `${OFFICE}/contacts/a`);
    await a.ok('DELETE', `${OFFICE}/contacts/c`);
    await a.ok('POST', `${OFFICE}/contacts/import`, `Name,Phone,Group\nD,${CALLER},d`);
    expect(await seen()).toEqual(['b,d', 'changes']);

    // A replica of an older release logs nothing.
    await put('e');
    await run("delete from contacts where id = 'b'");
    await run('update phones set book_revision = book_revision + 1');
    await put('f');
    expect(await seen()).toEqual(['d,e,f', 'whole']);

    // A restore takes back the last change, and other changes then get its revision and the next.
    await run("delete from contacts where id = 'f'");
    await run("delete from book_changes where contact = 'f'");
    await run('update phones set book_revision = book_revision - 1, book_nonce = 1');
    await put('g');
    await put('h');
    expect(await seen()).toEqual(['d,e,g,h', 'whole']);

    for (const id of 'ij') {
      const rows = range(300).map((n) => `${id}${n},${CALLER},${id}`);
      await a.ok('POST', `${OFFICE}/contacts/import`, ['Name,Phone,Group', ...rows].join('\n'));
    }
    expect(await seen()).toEqual(['d,e,g,h,i,j', 'whole']);
  });

  test('an import is planned again if a contact was changed before it got the lock', async () => {
    const { a, b } = await replicas();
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

  test('every change reads its numbers once, and before it takes the lock', async () => {
    const { b } = await replicas();
    await b.ok('PUT', ALICE, { number: CALLER, strategies: ['reject'] });
    // The library is asked this about every number that is read.
    const { isPossible } = PhoneNumber.prototype;
    const underLock = [];
    const spy = vi.spyOn(PhoneNumber.prototype, 'isPossible').mockImplementation(function () {
      if (this.number.startsWith('+44207946')) underLock.push(b.store.openTransactions > 0);
      return isPossible.call(this);
    });
    onTestFinished(() => spy.mockRestore());

    let count = 0;
    const numbers = () => range(20).map(() => `020 7946 ${String(count++).padStart(4, '0')}`);
    const matchers = () => [{ numbers: numbers() }];
    for (const [method, path, body] of [
      // The region comes from the number, so this one moves the phone to Britain.
      ['PATCH', ALICE, { number: '+441632960100', strategies: [{ name: 'reject', when: matchers() }] }],
      ['PATCH', ALICE, { quiet: { enabled: true, unless: matchers() } }],
      ['PUT', `${ALICE}/quiet`, { enabled: true, unless: matchers() }],
      ['PUT', `${ALICE}/strategies`, { strategies: [{ name: 'reject', unless: matchers() }] }],
      ['PUT', `${ALICE}/strategies/reject`, { when: matchers() }],
      ['PATCH', `${ALICE}/strategies/reject`, { unless: matchers() }],
      ['PUT', `${ALICE}/contacts/list`, { numbers: numbers() }],
      ['PUT', OFFICE, { region: 'GB', strategies: [{ name: 'reject', when: matchers() }] }],
    ]) {
      await b.store.settled();
      await b.ok(method, path, body);
      expect(underLock.splice(0), `${method} ${path}`).toEqual(Array(20).fill(false));
    }
  });

  test('numbers are read again if the region was changed before the lock was taken', async () => {
    const { a, b } = await replicas();
    await b.store.settled();
    const paused = b.store.pauseAt(/^begin/);
    const changing = b.ok('PUT', `${ALICE}/strategies/reject`, { when: [{ numbers: ['202 555 0143'] }] });
    const resume = await paused;
    await a.ok('PATCH', ALICE, { region: 'GB' });
    resume();
    expect((await changing).strategies[0].when).toEqual([{ numbers: ['+442025550143'] }]);
  });

  test.each([
    ['a call', (api) => api.ring(), 'silent'],
    ['a list', async (api) => (await api.ok('GET', '/v1/phones')).phones[0].announcement, 'silent'],
    ['a change', async (api) => (await api.ok('POST', `${ALICE}/quiet/toggle`)).announcement, 'silent'],
  ])('%s heals a phone that names a policy that is gone', async (_, request, announcement) => {
    const { a, b, run, logged } = await replicas();
    await a.ok('PUT', OFFICE, { strategies: ['silent'] });
    await a.ok('PUT', '/v1/policies/gone', { strategies: ['reject'] });
    await a.ok('PATCH', ALICE, { policies: ['gone', 'office'] });
    await run('delete from inclusions');
    await run("delete from phones where id = '~gone'");
    expect([await request(b), await a.ring()]).toEqual([announcement, announcement]);
    expect(logged).toEqual([expect.stringMatching(/"alice" included the policy "gone"/)]);
    await a.ok('PUT', '/v1/policies/gone', { strategies: ['reject'] });
    expect([(await a.ok('GET', ALICE)).policies, (await a.send('DELETE', OFFICE)).status]).toEqual([['office'], 409]);
  });

  test('a policy that was made again for such a phone goes on applying, and can no longer be deleted', async () => {
    const { a, b, run } = await replicas();
    await a.ok('PUT', OFFICE, { strategies: ['silent'] });
    await a.ok('PATCH', ALICE, { policies: ['office'] });
    await run('delete from inclusions');
    expect([await b.ring(), (await b.send('DELETE', OFFICE)).status]).toEqual(['silent', 409]);
  });

  test("one phone's error ends its own streams, and silences no other", async () => {
    const { a, b, run, logged } = await replicas();
    await a.ok('PUT', '/v1/phones/bob');
    const url = await b.serve();
    const [bob, alice] = [await listen(`${url}/v1/phones/bob/events`), await listen(`${url}${ALICE}/events`)];
    await run("update phones set nonce = 1, state = 'damaged' where id = 'bob'");
    await a.ok('POST', `${ALICE}/quiet/toggle`);
    await a.ring();
    await soon(() => [bob.hasEnded, alice.phones.at(-1).announcement, alice.calls.length]).toEqual([
      true,
      'vibrator',
      1,
    ]);
    expect(logged).toEqual([expect.stringMatching(/^Events failed/)]);
  });

  test('a search of history fetches only the calls that it shows, over any number of days', async () => {
    const { b } = await replicas();
    await b.ok('PUT', `${ALICE}/strategies/reject`, { when: [{ names: ['spam'] }] });
    const callers = [CALLER, '+525555550143', '+5215555550143', null, '2001'];
    const made = [];
    for (const n of range(400)) {
      b.clock.advance([0, 0, 0, 1, 200][n % 5]);
      const call = { from: callers[n % 7] ?? null, name: n % 3 ? 'ham' : 'spam' };
      made.unshift(await b.ok('POST', `${ALICE}/advertise`, call));
    }
    for (const [query, isWanted] of [
      ['', () => true],
      ['from=202 555 0143', ({ caller }) => caller.number === CALLER],
      ['from=%2B525555550143', ({ caller }) => caller.number?.startsWith('+52')],
      ['from=anonymous&action=ring', ({ caller, action }) => caller.anonymous && action === 'ring'],
      ['action=reject', ({ action }) => action === 'reject'],
    ]) {
      const found = [];
      for (let cursor = ''; cursor !== null; ) {
        const page = await b.ok('GET', `${ALICE}/calls?${query}&limit=${query ? 47 : 1_000}&cursor=${cursor}`);
        found.push(...page.calls);
        cursor = page.next;
      }
      expect(found, query).toEqual(made.filter(isWanted));
    }

    const query = vi.spyOn(b.store, 'query');
    for (const filter of ['from=2002', 'action=forward']) await b.ok('GET', `${ALICE}/calls?${filter}`);
    const fetched = (await Promise.all(query.mock.results.map(({ value }) => value))).flat();
    expect(fetched.filter((row) => 'record' in row)).toEqual([]);
  });

  test('a search stops once its client has left', async () => {
    const { a, b } = await replicas();
    await a.ok('POST', `${ALICE}/contacts/import`, book('old'));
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
}
