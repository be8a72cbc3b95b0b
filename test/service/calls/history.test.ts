import { expect, test } from 'vitest';
import { appWithRules, blocked } from '../../support/apps.js';
import { ALICE, CALLER } from '../../support/client.js';
import { racingReplicas, replicas } from '../../support/replicas.js';

test('calls that were cleared make no repeat, also in an outage', async () => {
  const { b } = await racingReplicas();
  await b.ok('PUT', `${ALICE}/strategies/silent`, { unless: [{ repeat: {} }] });
  await b.ring();
  await b.ok('DELETE', `${ALICE}/calls`);
  b.store.goDown();
  expect([await b.ring(), await b.ring()]).toEqual(['silent', 'ringtone']);
});

test('calls are found by caller and action, however far back, and can be cleared', async () => {
  const api = await appWithRules([blocked, { strategy: 'silent', unless: [{ repeat: {} }] }]);
  await api.ok('PUT', '/v1/phones/bob');
  await api.ring({}, '/v1/phones/bob');
  for (const name of ['a', 'b', 'c']) await api.ring({ from: CALLER, name });
  await api.ring({});
  for (let count = 0; count < 300; count++) await api.ring({ from: '2001' });
  const list = (query) => api.ok('GET', `${ALICE}/calls?${query}`);
  const first = await list('from=(202) 555-0143&limit=2');
  const second = await list(`action=reject&cursor=${first.next}`);
  expect([...first.calls, ...second.calls].map(({ caller }) => caller.name)).toEqual(['c', 'b', 'a']);
  expect([(await list('from=anonymous')).calls.length, (await list('from=2001&action=reject')).calls]).toEqual([1, []]);

  await api.ok('DELETE', `${ALICE}/calls`);
  expect([(await list('')).calls, await api.ring({ from: '2001' })]).toEqual([[], 'silent']);
  expect((await api.ok('GET', '/v1/phones/bob/calls')).calls).toHaveLength(1);
});

test("clearing one phone's calls leaves another its repeat callers in an outage", async () => {
  const { b } = await racingReplicas();
  const bob = '/v1/phones/bob';
  await b.ok('PUT', bob, { strategies: [{ strategy: 'silent', unless: [{ repeat: {} }] }] });
  await b.ring({ from: CALLER }, bob);
  await b.ok('DELETE', `${ALICE}/calls`);
  b.store.goDown();
  expect(await b.ring({ from: CALLER }, bob)).toBe('ringtone');
});

test("a period includes its start and not its end, on the phone's clock, with any other filter and across pages", async () => {
  const { a, clock } = await replicas(1);
  const times = ['07T21:59', '07T22:00', '07T22:00', '08T03:00', '08T06:59', '08T07:00'];
  for (const [n, time] of times.entries()) {
    clock.set(`2030-01-${time}:00-05:00`);
    await a.ring({ from: n === 3 ? '2001' : CALLER, name: `n${n}`, callId: n });
    await a.ok('POST', `${ALICE}/disposition`, { callId: n, disposition: n % 2 ? 'missed' : 'answered' });
  }
  async function found(query, cursor = '') {
    const { calls, next } = await a.ok('GET', `${ALICE}/calls?${query}&limit=1&cursor=${cursor}`);
    return calls.map(({ caller }) => caller.name.slice(1)).join('') + (next ? await found(query, next) : '');
  }
  const night = 'start=2030-01-07T22:00&end=2030-01-08T07:00';
  for (const [query, calls] of [
    [night, '4321'],
    [`${night}&disposition=missed`, '31'],
    [`${night}&disposition=voicemail&disposition=missed&disposition=missed`, '31'],
    [`${night}&disposition=answered&disposition=missed`, '4321'],
    [`${night}&from=${CALLER}&action=ring&disposition=answered`, '42'],
    ['start=2030-01-08T11:59:00Z', '54'],
    ['end=2030-01-08T04:00+01:00', '0'],
    ['end=2020-01-01T00:00&from=2001', ''],
  ])
    expect(await found(query), query).toBe(calls);
  for (const query of ['start=yesterday', 'start=2030-01-08T07:00&end=2030-01-07T22:00'])
    expect((await a.send('GET', `${ALICE}/calls?${query}`)).status).toBe(422);
});
