import { expect, test } from 'vitest';
import { ALICE, CALLER, OFFICE, US } from '../../support/client.js';
import { racingReplicas, repeatsRing, replicas } from '../../support/replicas.js';

const READS_PHONE = /state from phones where id = \?$/;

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

test('a slow read does not undo a later change, and is not given to a call that came after that change', async () => {
  const { a, b } = await racingReplicas();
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
  const { b } = await racingReplicas();
  await b.ok('PUT', `${ALICE}/strategies/silent`, { unless: [{ contact: true }] });
  await b.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER] });
  b.store.goDown();
  expect([await b.ring(), await b.ring({})]).toEqual(['ringtone', 'silent']);
});
