import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';

const silent = (conditions, timeZone = 'America/New_York') =>
  new Phone({ timeZone, strategies: [{ strategy: 'silent', ...conditions }] });

/** The silent spans of a few days, as UTC "MM-DD HH:MM" pairs. */
function silences(phone, start, days) {
  const short = (instant) => instant.slice(5, 16).replace('T', ' ');
  return phone
    .forecast({ start, days })
    .filter((span) => span.alert === 'silent')
    .map((span) => `${short(span.start)} to ${short(span.end)}`);
}
const silentDuring = (during, now = '2030-01-07T12:00:00Z') =>
  new Phone({ timeZone: 'UTC', strategies: [{ strategy: 'silent', during }] }, { clock: () => Date.parse(now) });

test.each([
  ['2030-01-11T03:00:00-05:00', 'ringtone'],
  ['2030-01-11T22:00:00Z', 'ringtone'],
  ['2030-01-11T21:59:59.999-05:00', 'ringtone'],
  ['2030-01-11T22:00:00-05:00', 'silent'],
  ['2030-01-12T00:00:00-05:00', 'silent'],
  ['2030-01-12T06:59:59.999-05:00', 'silent'],
  ['2030-01-12T07:00:00-05:00', 'ringtone'],
  ['2030-01-12T23:00:00-05:00', 'ringtone'],
  ['2030-07-12T22:00:00-04:00', 'silent'],
])("Friday's overnight window at %s gives %s", (at, announcement) => {
  expect(silent({ during: [{ days: ['fri'], from: '22:00', to: '07:00' }] }).preview({ at }).announcement).toBe(
    announcement,
  );
});

test.each([
  ['2030-11-21T12:00', 'ringtone'],
  ['2030-11-28T12:00', 'silent'],
  ['2031-11-27T12:00', 'silent'],
  ['2031-11-28T12:00', 'ringtone'],
])('the fourth Thursday of November at %s gives %s', (at, announcement) => {
  const phone = silent({ during: [{ days: ['thu'], startDate: '11-22', endDate: '11-28' }] });
  expect(phone.preview({ at }).announcement).toBe(announcement);
});

test.each([
  ['the short night', '22:00', '07:00', '2030-03-09T17:00:00Z', ['03-10 03:00 to 03-10 11:00']],
  ['the long night', '22:00', '07:00', '2030-11-02T16:00:00Z', ['11-03 02:00 to 11-03 12:00']],
  ['a window in the skipped hour', '02:00', '03:00', '2030-03-09T17:00:00Z', []],
  ['a start in the skipped hour', '02:30', '04:00', '2030-03-09T17:00:00Z', ['03-10 07:00 to 03-10 08:00']],
  [
    'a window in the repeated hour',
    '01:15',
    '01:45',
    '2030-11-02T16:00:00Z',
    ['11-03 05:15 to 11-03 05:45', '11-03 06:15 to 11-03 06:45'],
  ],
  [
    'an end in the repeated hour',
    '00:00',
    '01:30',
    '2030-11-02T16:00:00Z',
    ['11-03 04:00 to 11-03 05:30', '11-03 06:00 to 11-03 06:30'],
  ],
])('daylight saving: %s', (_, from, to, start, expected) => {
  expect(silences(silent({ during: [{ from, to }] }), start, 1)).toEqual(expected);
});

test.each([
  [{ during: [{ days: ['tue'] }] }, ['01-08 00:00 to 01-09 00:00']],
  [{ during: [{ days: ['tue'], from: '08:00', to: '08:00' }] }, ['01-08 08:00 to 01-09 08:00']],
  [{ during: [{ days: ['tue'], from: '18:00', to: '24:00' }] }, ['01-08 18:00 to 01-09 00:00']],
  [{ during: [{ startDate: '2030-01-08', endDate: '2030-01-09' }] }, ['01-08 00:00 to 01-10 00:00']],
  [
    { during: [{ endDate: '2030-01-07', from: '22:00', to: '07:00' }] },
    ['01-07 00:00 to 01-07 07:00', '01-07 22:00 to 01-08 07:00'],
  ],
  [
    { during: [{ days: ['mon', 'tue'] }], outside: [{ days: ['mon'], from: '9:00', to: '17:00' }] },
    ['01-07 00:00 to 01-07 09:00', '01-07 17:00 to 01-09 00:00'],
  ],
])('%j is on for %j', (conditions, expected) => {
  expect(silences(silent(conditions, 'UTC'), '2030-01-07T00:00:00Z', 7)).toEqual(expected);
});

test.each([
  [
    { startDate: '12-24', endDate: '01-02' },
    ['2031-12-24T00:00', '2040-01-02T23:59'],
    ['2031-12-23T23:59', '2040-01-03T00:00'],
  ],
  [
    { startDate: '02-29', endDate: '02-29' },
    ['2032-02-29T12:00'],
    ['2031-02-28T12:00', '2031-03-01T12:00', '2100-03-01T12:00'],
  ],
  [{ startDate: '02-01', endDate: '02-29' }, ['2031-02-28T12:00'], ['2031-03-01T00:00']],
  [{ startDate: '02-29', endDate: '03-01' }, ['2031-03-01T12:00'], ['2031-02-28T12:00']],
  [{ startDate: '12-31', endDate: '12-31', from: '22:00', to: '06:00' }, ['2031-01-01T05:00'], ['2030-12-31T05:00']],
])('%j', (window, inside, outside) => {
  const phone = silentDuring([window]);
  const alerts = (times) => times.map((at) => phone.preview({ at: `${at}:00Z` }).alert);
  expect([alerts(inside), alerts(outside)]).toEqual([inside.map(() => 'silent'), outside.map(() => 'ringtone')]);
});

test.each([
  { startDate: '12-24' },
  { startDate: '12-24', endDate: '2030-12-26' },
  { startDate: '02-30', endDate: '03-01' },
])('%j is refused', (window) => expect(() => silentDuring([window])).toThrow(/MM-DD/));
