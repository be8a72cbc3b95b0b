// What the service promises of any database. Two apps on one database are two replicas.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, bearer, CALLER, OFFICE, TOKEN, US } from '../support/client.js';
import { testClock } from '../support/clock.js';
import { listen, soon } from '../support/events.js';

const repeatsRing = { strategy: 'discreet', unless: [{ repeat: {} }, { groups: ['family'] }] };
const range = (length) => Array.from({ length }, (_, index) => index);

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');

export function storeContract(newDatabase, loadDump) {
  async function replicas(count = 2) {
    const options = { database: await newDatabase(), clock: testClock(), token: TOKEN, log() {} };
    const apps = await Promise.all(range(count).map(() => testApp(options)));
    await apps[0].ok('PUT', ALICE, { ...US, strategies: [repeatsRing] });
    return { options, clock: options.clock, apps, a: apps[0], b: apps[1] };
  }

  async function readAll(api, path, key) {
    const items = [];
    for (let cursor = ''; cursor !== null; ) {
      const page = await api.ok('GET', `${path}?limit=2&cursor=${cursor}`);
      items.push(...page[key]);
      cursor = page.next;
    }
    return items;
  }

  // Each released format keeps a dump of either database, and the replies that it gave. None of them may ever change.
  test('format 1 opens whole, and can be changed', async () => {
    const database = await newDatabase();
    await loadDump(database, 'format-1');
    const [api] = await Promise.all([1, 2].map(() => testApp({ database, token: TOKEN })));
    const { token, replies } = JSON.parse(fixture('format-1.json'));
    for (const [path, reply] of Object.entries(replies))
      expect(await api.ok('GET', ALICE + path, undefined, bearer(token))).toMatchObject(reply);
    expect((await api.ok('GET', `${ALICE}/calls`)).calls[0]).toMatchObject({
      noAnswer: null,
      trace: Array(5).fill({ policy: null }),
    });
    expect((await api.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`)).impact.changed).toBe(3);
    await api.ok('PUT', '/v1/phones/bob');
    await api.ok('PUT', `${ALICE}/strategies/reject`);
    expect(await api.ring()).toBe('rejected');
    expect((await api.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(4);
  });

  test('format 2 opens whole, and can be changed', async () => {
    const database = await newDatabase();
    await loadDump(database, 'format-2');
    const [api, other] = await Promise.all([1, 2].map(() => testApp({ database, token: TOKEN })));
    const { token, replies } = JSON.parse(fixture('format-2.json'));
    for (const [path, reply] of Object.entries(replies))
      expect(await api.ok('GET', path, undefined, bearer(token))).toMatchObject(reply);
    expect((await api.ok('GET', `${ALICE}/calls?action=reject`)).calls).toMatchObject([
      { to: null, busy: false, verification: null, rejectStatus: 603 },
    ]);
    // Of its four calls, one was an emergency and one was rejected anyway.
    expect((await api.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`)).impact).toMatchObject({
      calls: 4,
      changed: 2,
    });
    // The dump was taken just after a toggle, which a second one undoes.
    expect((await api.ok('POST', `${ALICE}/quiet/toggle`)).by).toEqual(['quiet', 'lunch']);
    expect(await other.ring({ from: '+12025550166' })).toBe('rejected');
    await api.ok('PUT', `${OFFICE}/contacts/new`, { numbers: [CALLER], groups: ['spam'] });
    expect(await other.ring()).toBe('rejected');
    expect((await api.send('DELETE', OFFICE)).status).toBe(409);
    expect((await other.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(6);
  });

  test('format 3 opens whole, and can be changed', async () => {
    const database = await newDatabase();
    await loadDump(database, 'format-3');
    const [api, other] = await Promise.all([1, 2].map(() => testApp({ database, token: TOKEN })));
    // Each database was filled by a run of its own, so their ids and tokens differ.
    const { token, replies } = JSON.parse(
      fixture(`format-3${database.startsWith('postgres') ? '.postgres' : ''}.json`),
    );
    for (const [path, reply] of Object.entries(replies))
      expect(await api.ok('GET', path, undefined, bearer(token))).toMatchObject(reply);
    // Of its five calls, two went to voicemail because of the number that was dialled, or because the phone was busy.
    const { impact } = await api.ok('DELETE', `${ALICE}/strategies/engaged?dryRun=true`);
    expect(impact).toMatchObject({ calls: 5, changed: 2 });
    expect((await api.send('DELETE', `${ALICE}/calendars/work`)).status).toBe(409);
    expect((await api.ok('POST', `${ALICE}/quiet/toggle`)).announcement).toBe('voicemail');
    expect(await other.ring({ from: '+19005550199' })).toBe('rejected');
    await api.ok('PUT', `${ALICE}/contacts/bob`, { name: 'Bob', numbers: [CALLER], groups: ['family'] });
    expect(await other.ring({ from: CALLER, callId: 'first' })).toBe('ringtone');
    expect((await other.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(6);
  });

  test('replicas that start together migrate safely', async () => {
    const { apps } = await replicas(4);
    for (const api of apps) expect((await api.ok('GET', ALICE)).revision).toBe(1);
  });

  test('phones, contacts, calls, keys and repeat callers survive a restart', async () => {
    const { a, options } = await replicas(1);
    const contact = await a.ok('PUT', `${ALICE}/contacts/bob`, {
      name: "Bob'); -- \0 ? $1 😀",
      numbers: [CALLER],
      groups: ['Work'],
    });
    const key = await a.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' });
    await a.ok('PUT', `${ALICE}/strategies/no-answer`, { when: [{ verification: ['passed'] }] });
    const { warnings: _, ...phone } = await a.ok('PATCH', ALICE, { name: 'Désk ?' });
    const decision = await a.ok('POST', `${ALICE}/advertise`, {
      from: CALLER,
      callId: 'a\0\ud800',
      verification: 'passed',
    });
    await a.close();

    const again = await testApp(options);
    expect(await again.ok('GET', ALICE, undefined, bearer(key.token))).toEqual(phone);
    expect((await again.ok('GET', `${ALICE}/contacts`)).contacts).toEqual([contact]);
    expect((await again.ok('GET', `${ALICE}/calls`)).calls).toEqual([decision]);
    expect(await again.ring({ from: CALLER, callId: 'a\0\ud800' })).toBe('vibrator');
    expect((await again.ok('GET', `${ALICE}/forecast?from=${CALLER}`)).spans.map((span) => span.alert)).toEqual([
      'ringtone',
      'vibrator',
    ]);
    expect(await again.ring()).toBe('ringtone');
  });

  test('a change through one replica decides the very next call on another', async () => {
    const { a, b, clock } = await replicas();
    const changes = [
      ['PUT', '/strategies/screening', undefined, 'vibrator with screening'],
      ['PUT', '/contacts/bob', { numbers: [CALLER], groups: ['family'] }, 'ringtone with screening'],
      ['DELETE', '/contacts/bob', undefined, 'vibrator with screening'],
      ['POST', '/contacts/import?group=Family', CALLER, 'ringtone with screening'],
      ['POST', '/contacts/import?mode=replace', '2025550199', 'vibrator with screening'],
    ];
    await b.ring();
    for (const [method, path, body, announcement] of changes) {
      clock.advance(20);
      await a.ok(method, ALICE + path, body);
      expect(await b.ring()).toBe(announcement);
    }
  });

  test('a change to a policy decides the very next call on another replica, and history names it', async () => {
    const { a, b, clock } = await replicas();
    await a.ok('PUT', OFFICE, US);
    const spam = { strategy: 'reject', when: [{ groups: ['spam'] }] };
    for (const [method, path, body, announcement] of [
      ['PATCH', ALICE, { policies: ['office'] }, 'vibrator'],
      ['PUT', `${OFFICE}/strategies`, { strategies: ['screening', spam] }, 'vibrator with screening'],
      ['PUT', `${OFFICE}/contacts/x`, { numbers: [CALLER], groups: ['spam'] }, 'rejected'],
      ['PATCH', `${OFFICE}/strategies/reject`, { enabled: false }, 'vibrator with screening'],
      ['POST', `${OFFICE}/contacts/import?group=family`, CALLER, 'ringtone with screening'],
      ['PATCH', ALICE, { policies: null }, 'vibrator'],
    ]) {
      clock.advance(20);
      await a.ok(method, path, body);
      expect(await b.ring()).toBe(announcement);
    }
    await b.ok('DELETE', OFFICE);
    expect((await b.ok('GET', `${ALICE}/calls`)).calls[1].trace.map(({ policy }) => policy)).toEqual([
      'office',
      'office',
      null,
    ]);
  });

  test('including a policy while it is being deleted leaves no dangling name', async () => {
    const { a, b } = await replicas();
    for (const round of range(20)) {
      await a.ok('PUT', OFFICE);
      const requests = [() => a.send('PATCH', ALICE, { policies: ['office'] }), () => b.send('DELETE', OFFICE)];
      const replies = await Promise.all((round % 2 ? requests : requests.reverse()).map((send) => send()));
      expect(['200,409', '204,422']).toContain(
        replies
          .map(({ status }) => status)
          .sort()
          .join(),
      );
      await b.ring();
      await a.ok('PATCH', ALICE, { policies: [] });
    }
  });

  test('concurrent changes through different replicas all take effect', async () => {
    const { apps, a } = await replicas();
    await Promise.all(
      range(20).flatMap((n) => [
        apps[n % 2].ok('PUT', `${ALICE}/strategies/s${n}`, { strategy: 'screening' }),
        apps[n % 2].ok('PUT', `${ALICE}/contacts/c${n}`, { numbers: [`${2000 + n}`] }),
        apps[n % 2].ok('POST', `${ALICE}/quiet/toggle`),
      ]),
    );
    const { revision, quiet, strategies } = await a.ok('GET', ALICE);
    const added = strategies.filter(({ strategy }) => strategy === 'screening');
    expect([revision, quiet.enabled, added.length]).toEqual([41, true, 20]);
    for (const api of apps) for (const n of range(20)) await api.ok('GET', `${ALICE}/contacts/c${n}`);
  });

  test('of racing creations one creates, and of racing If-Match changes one wins', async () => {
    const { apps } = await replicas();
    const race = async (...request) =>
      (await Promise.all(range(4).map((n) => apps[n % 2].send(...request)))).map((reply) => reply.status).sort();
    expect(await race('PUT', '/v1/phones/new', {})).toEqual([200, 200, 200, 201]);
    expect(await race('POST', `${ALICE}/quiet/toggle`, undefined, { 'if-match': '"1"' })).toEqual([200, 412, 412, 412]);
  });

  test('repeat callers are seen across replicas, and a call delivered to both is recorded once', async () => {
    const { a, b } = await replicas();
    await a.ring({ from: CALLER, callId: 'one' });
    await expect.poll(async () => (await b.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(1);
    expect(await b.ring({ from: CALLER, callId: 'one' })).toBe('vibrator');
    expect(await b.ring({ from: CALLER, callId: 'two' })).toBe('ringtone');
    expect((await b.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(2);
  });

  test('repeats are counted across replicas and spellings, each call once, until they are cleared', async () => {
    const { a, b } = await replicas();
    await a.ok('PUT', ALICE, {
      strategies: [
        { strategy: 'discreet', unless: [{ repeat: { count: 3 } }, { repeat: { count: 3, withinMinutes: 5 } }] },
      ],
    });
    const heard = [];
    for (const [api, from] of [
      [a, '+5215555550143'],
      [b, '+525555550143'],
      [a, '+525555550143'],
      [b, '+5215555550143'],
    ]) {
      heard.push(await api.ring({ from }));
      await api.ok('GET', `${ALICE}/calls`);
    }
    await a.ok('DELETE', `${ALICE}/calls`);
    await b.ring({ from: '+525555550143' });
    expect([...heard, await b.ring({ from: '+525555550143' })]).toEqual([
      'vibrator',
      'vibrator',
      'vibrator',
      'ringtone',
      'vibrator',
    ]);
  });

  test('a stored call makes a repeat across midnight, for as long as the rule says', async () => {
    const { a, b, clock } = await replicas();
    clock.set('2030-01-07T23:50:00Z');
    await a.ring();
    await a.ok('GET', `${ALICE}/calls`);
    const at = async (instant) => (await b.ok('POST', `${ALICE}/preview`, { from: CALLER, at: instant })).announcement;
    expect([await at('2030-01-08T00:05:00Z'), await at('2030-01-08T00:05:00.001Z')]).toEqual(['ringtone', 'vibrator']);
  });

  test('a phone that is deleted and made again inherits nothing, even calls still on their way', async () => {
    const { a, b } = await replicas();
    await a.ok('PUT', `${ALICE}/contacts/bob`, { numbers: [CALLER], groups: ['family'] });
    await a.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' });
    await b.ring();
    await a.ok('DELETE', ALICE);
    await a.ok('PUT', ALICE, { strategies: [repeatsRing] });
    expect(await b.ring()).toBe('vibrator');
    expect((await b.ok('GET', `${ALICE}/calls`)).calls).toMatchObject([{ announcement: 'vibrator' }]);
    expect(await b.ok('GET', '/v1/keys')).toEqual({ keys: [] });
    await a.ok('DELETE', ALICE);
    expect((await b.send('POST', `${ALICE}/advertise`)).status).toBe(404);
  });

  test('a revoked key stops working at once here, and within a second elsewhere', async () => {
    const { a, b, clock } = await replicas();
    const key = await a.ok('POST', '/v1/keys', { role: 'switch' });
    const status = async (api) => (await api.send('POST', `${ALICE}/advertise`, {}, bearer(key.token))).status;
    expect([await status(a), await status(b)]).toEqual([200, 200]);
    await a.ok('DELETE', `/v1/keys/${key.id}`);
    expect(await status(a)).toBe(401);
    clock.advance(1 / 60);
    expect(await status(b)).toBe(401);
  });

  test('a stream hears of changes, policies and the clock from any replica, and ends with its key or phone', async () => {
    const { a, b, clock } = await replicas();
    const url = `${await b.serve()}${ALICE}/events`;
    const key = await a.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' });
    const [own, admin] = [await listen(url, key.token), await listen(url, TOKEN)];
    await a.ok('PUT', OFFICE);
    for (const change of [
      () => a.ok('PATCH', ALICE, { policies: ['office'], quiet: { enabled: true, strategy: 'silent', minutes: 5 } }),
      () => a.ok('PUT', `${OFFICE}/strategies/screening`),
      () => clock.advance(5),
    ]) {
      await change();
      await soon(() => own.phones.at(-1)).toEqual(await a.ok('GET', ALICE));
    }
    expect(own.phones.map(({ announcement }) => announcement)).toEqual([
      'vibrator',
      'silent',
      'silent with screening',
      'vibrator with screening',
    ]);
    await a.ok('DELETE', `/v1/keys/${key.id}`);
    await soon(() => [own.hasEnded, admin.hasEnded]).toEqual([true, false]);
    await a.ok('DELETE', ALICE);
    await a.ok('PUT', ALICE);
    await soon(() => admin.hasEnded).toBe(true);
  });

  test('a stream gets each call of every replica once, and none from before it or for another phone', async () => {
    const { apps, a, b } = await replicas(3);
    await a.ok('PUT', '/v1/phones/bob');
    await b.ring();
    const heard = await listen(`${await b.serve()}${ALICE}/events`, TOKEN);
    const decisions = [];
    await Promise.all(
      apps.map(async (api) => {
        for (const n of range(60)) {
          decisions.push(await api.ok('POST', `${ALICE}/advertise`, { from: `${2_000 + n}` }));
          await Promise.all([api.ring({}, '/v1/phones/bob'), api.ok('POST', `${ALICE}/preview`)]);
          // Makes the replicas' writes many, and overlap.
          await api.ok('GET', `${ALICE}/calls?limit=1`);
        }
      }),
    );
    await a.ok('POST', `${ALICE}/sip`, { name: 'last' });
    await soon(() => heard.calls.at(-1)?.caller.name).toBe('last');
    const byId = (calls) => calls.toSorted((x, y) => (x.id < y.id ? -1 : 1));
    expect(byId(heard.calls.slice(0, -1))).toEqual(byId(decisions));
  });

  test('lists page without gaps or repeats', async () => {
    const { a, clock } = await replicas(1);
    const ids = ['+1', 'B', 'a.b', 'a@b', 'b'];
    for (const [index, id] of ids.entries()) {
      await a.ok('PUT', `/v1/phones/${id}`);
      await a.ok('PUT', `${ALICE}/contacts/${id}`, { numbers: [CALLER] });
      await a.ring({ name: id });
      clock.advance(index % 2);
    }
    expect((await readAll(a, '/v1/phones', 'phones')).map(({ id }) => id)).toEqual([...ids, 'alice'].sort());
    expect((await readAll(a, `${ALICE}/contacts`, 'contacts')).map(({ id }) => id)).toEqual(ids);
    expect((await readAll(a, `${ALICE}/calls`, 'calls')).map(({ caller }) => caller.name)).toEqual(ids.toReversed());
  });

  test('calls past their retention are deleted', async () => {
    const { a, options, clock } = await replicas(1);
    for (const _ of range(1_100)) await a.ring();
    clock.advance(24 * 60);
    await a.ring({ name: 'kept' });
    await a.close();
    clock.advance(24 * 60 + 1 - 60);
    const later = await testApp({ ...options, historyDays: 1 });
    expect((await later.ok('GET', `${ALICE}/calls`)).calls).toMatchObject([{ caller: { name: 'kept' } }]);
    await expect.poll(() => later.store.query('select count(*) as n from calls')).toEqual([{ n: 1 }]);
  });

  test('a failed transaction leaves nothing behind', async () => {
    const { a } = await replicas(1);
    const failing = a.store.transaction(async (tx) => {
      await tx.query('delete from phones');
      await tx.query('select * from nowhere');
    });
    await expect(failing).rejects.toThrow('nowhere');
    expect((await a.send('POST', `${ALICE}/quiet/toggle`)).status).toBe(200);
  });

  test('a database that has gone back in time is believed, though its revisions come round again', async () => {
    const { a, b } = await replicas();
    const run = (text, values?) => a.store.transaction((tx) => tx.query(text, values));
    const [backup] = await run('select revision, nonce, book_revision, book_nonce, state from phones');
    await a.ok('PUT', `${ALICE}/strategies/reject`);
    await a.ok('PUT', `${ALICE}/contacts/c`, { name: 'Lost', numbers: [CALLER] });
    expect(await b.ring()).toBe('rejected');
    await run('delete from contacts');
    await run(
      'update phones set revision = ?, nonce = ?, book_revision = ?, book_nonce = ?, state = ?',
      Object.values(backup),
    );
    expect((await a.ok('PUT', `${ALICE}/strategies/silent`)).announcement).toBe('silent');
    await a.ok('PUT', `${ALICE}/contacts/d`, { name: 'Kept', numbers: [CALLER] });
    for (const api of [a, b])
      expect(await api.ok('POST', `${ALICE}/advertise`, { from: CALLER })).toMatchObject({
        alert: 'silent',
        stale: false,
        caller: { name: 'Kept' },
      });
  });

  test('a change by a replica of 0.1.0, which knows no nonce, is seen', async () => {
    const { a } = await replicas(1);
    await a.ring();
    await a.store.transaction((tx) =>
      tx.query("update phones set revision = revision + 1, state = replace(state, 'discreet', 'silent')"),
    );
    expect(await a.ring({})).toBe('silent');
  });

  test('a call that the database refuses is dropped, and holds up no other', async () => {
    const { a } = await replicas(1);
    const isSqlite = !a.store.location.startsWith('postgres');
    await a.store.transaction((tx) =>
      tx.query(
        isSqlite
          ? "create trigger picky before insert on calls when new.caller = '2003' begin select raise(abort, 'no'); end"
          : "alter table calls add check (caller <> '2003')",
      ),
    );
    for (const n of range(6)) await a.ring({ from: `200${n}` });
    expect((await a.ok('GET', `${ALICE}/calls`)).calls.map(({ caller }) => caller.number)).toEqual([
      '2005',
      '2004',
      '2002',
      '2001',
      '2000',
    ]);
    expect((await a.send('GET', '/metrics')).text).toContain('history_dropped_total 1\n');
  });

  test('a caller ID with halves of a character fails no call', async () => {
    const { a } = await replicas(1);
    const callers = ['sip:a\ud83d@\ude00b', CALLER];
    expect(await Promise.all(callers.map((from) => a.ring({ from })))).toEqual(['vibrator', 'vibrator']);
  });

  test('a dry run replays the latest 1,000 calls, whose repeats count as they did then', async () => {
    const { a } = await replicas(1);
    // The clock stands still, so only their order tells a first call from a repeat.
    await a.ring();
    await Promise.all(range(998).map((n) => a.ring({ from: `${2_000 + n}` })));
    await a.ring();
    const last = await a.ok('POST', `${ALICE}/advertise`, { from: '+12025550199' });
    const { impact } = await a.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`, { unless: [{ repeat: {} }] });
    expect([impact.calls, impact.changed, impact.changes.length, impact.changes[0].id]).toEqual([
      1_000,
      999,
      100,
      last.id,
    ]);
  });

  test('a page ends at about 4 MB', async () => {
    const { a } = await replicas(1);
    for (const n of range(30))
      await a.ok('PUT', `${ALICE}/contacts/c${n}`, {
        numbers: [CALLER],
        groups: range(100).map((each) => `${n}.${each}`.padEnd(100, 'x')),
      });
    for (const _ of range(20)) await a.ring();
    const first = await a.send('GET', `${ALICE}/calls?limit=1000`);
    const second = await a.ok('GET', `${ALICE}/calls?limit=1000&cursor=${first.body.next}`);
    expect([Math.round(first.text.length / 1e6), first.body.calls.length + second.calls.length, second.next]).toEqual([
      4,
      20,
      null,
    ]);
  });

  test('a failure to record fails no call, and the call is recorded later', async () => {
    const { a } = await replicas(1);
    const run = (statement) => a.store.transaction((tx) => tx.query(statement));
    await run('alter table calls rename column record to broken');
    expect([await a.ring(), await a.ring()]).toEqual(['vibrator', 'ringtone']);
    await expect.poll(async () => (await a.send('GET', '/metrics')).text).toMatch(/history_errors_total [1-9]/);
    expect((await a.send('GET', '/readyz')).status).toBe(503);
    await run('alter table calls rename column broken to record');
    expect((await a.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(2);
  });
}
