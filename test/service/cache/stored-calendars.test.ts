import { expect, onTestFinished, test, vi } from 'vitest';
import { CalendarEvents } from '../../../src/core/time/calendar.js';
import { appWithMeetings } from '../../support/apps.js';
import { ics } from '../../support/calendars.js';
import { ALICE, WORK } from '../../support/client.js';

test('events are placed in a new zone before they are needed, and a dry run leaves the live ones placed', async () => {
  const api = await appWithMeetings(ics('DTSTART:20300101T120000|DURATION:PT1H|RRULE:FREQ=DAILY'));
  const placedOnDemand = [];
  const { inZone } = CalendarEvents.prototype;
  const spy = vi.spyOn(CalendarEvents.prototype, 'inZone').mockImplementation(function (zone) {
    if (!this.isPlacedIn(zone)) placedOnDemand.push(zone);
    return inZone.call(this, zone);
  });
  onTestFinished(() => spy.mockRestore());

  await api.ok('PATCH', `${ALICE}?dryRun=true`, { timeZone: 'Europe/Berlin' });
  expect(await api.ring()).toBe('silent');
  await api.ok('PATCH', ALICE, { timeZone: 'Asia/Tokyo' });
  expect([await api.ring(), (await api.ok('GET', WORK)).next[0].start]).toEqual([
    'ringtone',
    '2030-01-08T03:00:00.000Z',
  ]);
  expect([spy.mock.calls.length > 0, placedOnDemand]).toEqual([true, []]);
});
