import { expect, test } from 'vitest';
import { RECIPES } from '../../src/http/examples.js';
import { strategies } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, US } from '../support/client.js';
import { read } from '../support/docs.js';

test('every example in a picker succeeds, and a custom strategy is among them', async () => {
  const options = { type: 'object', required: ['level'], properties: { level: { type: 'integer', minimum: 3 } } };
  const api = await testApp({
    strategies: {
      ...strategies,
      flash: { name: 'flash', description: 'A light.', options, advertise: (c) => c.proceed() },
    },
  });
  await api.ok('PUT', ALICE, US);
  await api.ok('PUT', '/v1/policies/alice', US);
  const offered = [];
  for (const [path, { put }] of Object.entries((await api.ok('GET', '/openapi.json')).paths)) {
    for (const { value } of Object.values(put?.requestBody.content['application/json'].examples ?? {})) {
      await api.ok('PUT', path.replace('{id}', 'alice').replace('{name}', 'my-rule'), value);
      offered.push(value.strategy);
    }
  }
  expect(offered).toEqual(expect.arrayContaining([...Object.keys(strategies), 'flash']));
});

const STRANGER = '202 555 0143';
const NEIGHBOUR = '202 555 0277';

// What some calls get, one after the other. 7 January 2030 is a Monday.
const CALLS = {
  'Forward to whoever is on call while closed': [
    ['2030-01-13T09:00', 'forward to +12025550199'],
    ['2030-01-13T13:00', 'voicemail'],
    ['2030-01-14T09:00', 'ringtone'],
  ],
  'Reject some prefixes, and caller IDs that are forged': [
    ['2030-01-07T12:00', 'rejected', { from: '900 555 0100' }],
    ['2030-01-07T12:00', 'rejected', { verification: 'failed' }],
    ['2030-01-07T12:00', 'ringtone'],
  ],
  'Reject by name or by pattern': [
    ['2030-01-07T12:00', 'rejected', { from: '"Spam Risk" <tel:202-555-0143>' }],
    ['2030-01-07T12:00', 'rejected', { from: '202 555 0243' }],
    ['2030-01-07T12:00', 'ringtone', { from: NEIGHBOUR }],
    ['2030-01-07T12:00', 'ringtone'],
  ],
  'Voicemail, until the third call': [
    ['2030-01-07T12:00', 'voicemail'],
    ['2030-01-07T12:02', 'voicemail'],
    ['2030-01-07T12:04', 'ringtone'],
  ],
  'Closed every year from Christmas to New Year': [
    ['2030-12-23T12:00', 'ringtone'],
    ['2030-12-24T12:00', 'voicemail'],
    ['2032-01-01T12:00', 'voicemail'],
    ['2032-01-02T12:00', 'ringtone'],
  ],
  'Closed on Thanksgiving': [
    ['2030-11-21T12:00', 'ringtone'],
    ['2030-11-28T12:00', 'voicemail'],
    ['2031-11-27T12:00', 'voicemail'],
  ],
  'Away for one weekend': [
    ['2030-01-11T16:59', 'ringtone'],
    ['2030-01-11T17:00', 'voicemail'],
    ['2030-01-14T09:00', 'ringtone'],
    ['2030-01-19T12:00', 'ringtone'],
  ],
  'Forward to a mobile at the weekend': [
    ['2030-01-12T12:00', 'forward to +12025550100'],
    ['2030-01-14T12:00', 'ringtone'],
  ],
};

// The manual's recipes are left out, because docs.test.ts runs the calls that the manual lists for them.
const manual = read('docs/recipes.md');
const onlyInSwagger = Object.keys(RECIPES).filter((title) => !manual.includes(`## ${title}\n`));

test.each(onlyInSwagger)('a recipe that only Swagger offers does what its title says: %s', async (title) => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { ...US, strategies: RECIPES[title] });
  await api.ok('PUT', `${ALICE}/contacts/neighbour`, { name: 'Neighbour', numbers: [NEIGHBOUR] });
  expect(CALLS).toHaveProperty([title]);
  for (const [time, announcement, call] of CALLS[title]) {
    api.clock.set(`${time}:00-05:00`);
    expect(await api.ring({ from: STRANGER, ...call }), time).toBe(announcement);
  }
});
