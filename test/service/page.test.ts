import { expect, test } from 'vitest';
import { ALICE, CALLER } from '../support/client.js';
import { range } from '../support/range.js';
import { replicas } from '../support/replicas.js';

async function readAll(api, path, key) {
  const items = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await api.ok('GET', `${path}?limit=2&cursor=${cursor}`);
    items.push(...page[key]);
    cursor = page.next;
  }
  return items;
}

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
