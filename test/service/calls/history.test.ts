import { expect, test } from 'vitest';
import { appWithRules, blocked } from '../../support/apps.js';
import { ALICE, CALLER } from '../../support/client.js';
import { racingReplicas } from '../../support/replicas.js';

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
