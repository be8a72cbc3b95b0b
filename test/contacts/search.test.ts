import { expect, test } from 'vitest';
import { sharedApp } from '../support/app.js';
import { appWithRules } from '../support/apps.js';
import { ALICE, CALLER } from '../support/client.js';

const withContacts = sharedApp(async (options) => {
  const api = await appWithRules([], options);
  await api.ok('PUT', `${ALICE}/contacts/zoe`, { name: 'Zoë Müller', numbers: [CALLER] });
  await api.ok('PUT', `${ALICE}/contacts/ann`, { name: 'Ann', numbers: ['2025550144'] });
  await api.ok('PUT', `${ALICE}/contacts/london`, { numbers: ['+442079460000'] });
  return api;
});

test.each([
  ['MULLER zoe', ['zoe']],
  ['zoe ann', []],
  ['(202) 555-0143', ['zoe']],
  ['555-01', ['ann', 'zoe']],
  ['020 7946', ['london']],
  ['%', []],
])('a search for %j finds %j', async (query, ids) => {
  const api = await withContacts();
  expect(
    (await api.ok('GET', `${ALICE}/contacts?q=${encodeURIComponent(query)}`)).contacts.map(({ id }) => id),
  ).toEqual(ids);
});
