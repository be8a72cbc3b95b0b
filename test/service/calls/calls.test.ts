import { expect, test, vi } from 'vitest';
import { testApp } from '../../support/app.js';
import { appWithPolicy } from '../../support/apps.js';
import { READS_BOOK } from '../../support/books.js';
import { ALICE, CALLER, OFFICE, TOKEN, US } from '../../support/client.js';
import { newDatabase } from '../../support/database.js';
import { racingReplicas, replicas } from '../../support/replicas.js';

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

test('a call is decided by one version of a policy, though another comes while it waits', async () => {
  const { a, b } = await racingReplicas();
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

test('earlier calls are looked for only while a rule with repeat is on, and count from before it was', async () => {
  const { a, b } = await racingReplicas();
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

test('a call that meets a change of policies is not decided without their books', async () => {
  const database = await newDatabase();
  const api = await appWithPolicy({ database });
  const book = (count) =>
    ['Name,Phone', ...Array.from({ length: count }, (_, n) => `C${n},+1312${2_000_000 + count * 10 + n}`)].join('\n');
  await api.ok('PUT', '/v1/policies/big', { strategies: [{ strategy: 'reject', unless: [{ contact: true }] }] });
  await api.ok('POST', `${ALICE}/contacts/import`, book(5_000));
  await api.ok('POST', '/v1/policies/big/contacts/import', `${book(15_000)}\nZed,${CALLER}`);
  const cold = await testApp({ database, token: TOKEN });
  const [announcement] = await Promise.all([cold.ring(), cold.ok('PATCH', ALICE, { policies: ['big'] })]);
  expect(announcement).toMatch(/^ringtone/);
});

test('in an outage a call is refused if its book never loaded, rather than taken for a stranger', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('PUT', `${ALICE}/strategies/reject`, { unless: [{ contact: true }] });
  await a.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER] });
  const paused = b.store.pauseAt(READS_BOOK);
  await b.ok('GET', ALICE);
  const resume = await paused;
  b.store.goDown();
  resume();
  expect((await b.send('POST', `${ALICE}/advertise`, { from: CALLER })).status).toBe(503);
});
