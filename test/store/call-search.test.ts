import { expect, test, vi } from 'vitest';
import { ALICE, CALLER } from '../support/client.js';
import { range } from '../support/range.js';
import { racingReplicas } from '../support/replicas.js';

test('a search of history fetches only the calls that it shows, over any number of days', async () => {
  const { b } = await racingReplicas();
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
    for (let cursor = ''; cursor !== null;) {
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
