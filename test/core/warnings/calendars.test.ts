import { expect, test } from 'vitest';
import { appWithFeeds, appWithMeetings, meetings } from '../../support/apps.js';
import { ics, startFeed } from '../../support/calendars.js';
import { ALICE, WORK } from '../../support/client.js';

test('a calendar that runs out is warned of, and its events prove no rule hidden', async () => {
  const api = await appWithMeetings();
  const warnings = async () =>
    (await api.ok('GET', `${ALICE}/warnings`)).warnings.map(({ rule, kind, detail }) => `${rule} ${kind}: ${detail}`);
  // For now the meetings lie within this rule's hours, and cover the other's. The next upload may change both.
  await api.ok('PUT', `${ALICE}/strategies/reject`, {
    during: [{ from: '11:00', to: '15:00' }],
    when: [{ busy: true }],
  });
  await api.ok('PATCH', `${ALICE}/strategies/meetings`, { when: [{ busy: true }] });
  await api.ok('PUT', `${ALICE}/strategies/discreet`, {
    during: [{ start: '2030-01-08T17:00Z', end: '2030-01-08T18:00Z' }],
    when: [{ busy: true }],
    priority: 25,
  });
  expect(await warnings()).toEqual([expect.stringMatching(/^discreet hidden: .*because "reject" always/)]);
  await api.ok('DELETE', `${ALICE}/strategies/reject`);
  expect(await warnings()).toEqual([]);
  await api.ok('DELETE', `${ALICE}/strategies/discreet`);

  api.clock.set('2034-12-10T00:00:00Z');
  expect(await warnings()).toEqual([expect.stringMatching(/^meetings calendar: .*runs out at 2035-01-06/)]);
  api.clock.set('2035-01-08T00:00:00Z');
  expect(await warnings()).toEqual([expect.stringMatching(/no event ahead/)]);
});

test('a feed whose last event is near is not warned of, though the same file is', async () => {
  const { api } = await appWithFeeds();
  const file = ics('DTSTART:20300110T090000Z|DURATION:PT1H');
  await api.ok('PUT', WORK, file);
  const { warnings } = await api.ok('PUT', `${ALICE}/strategies/meetings`, meetings);
  expect(warnings).toMatchObject([{ detail: expect.stringMatching(/runs out at 2030-01-10/) }]);
  await api.ok('PUT', WORK, { url: (await startFeed(file)).url });
  expect(await api.ok('GET', `${ALICE}/warnings`)).toEqual({ warnings: [] });
});
