import { describe, expect, test } from 'vitest';
import { readCalendarFile } from '../../src/calendars/read.js';
import { whenClockReads } from '../../src/core/time/instants.js';
import { zoneNamed } from '../../src/core/time/zones.js';
import { brief, FIRST, NY, SECOND, THIRD, weekly } from '../support/calendar-files.js';
import { ics } from '../support/calendars.js';

describe('an all-day series', () => {
  /** The midnight that starts this day of March in a zone, written in UTC. */
  function midnight(day, zone, seconds = 0) {
    const instant = whenClockReads(Date.UTC(2030, 2, day), zoneNamed(zone)) + seconds * 1_000;
    return new Date(instant).toISOString().replace(/[-:]|\.000/g, '');
  }
  function daysOf(events, timeZone?) {
    const { times } = readCalendarFile(Buffer.from(ics(...events)), { filter: {}, now: Date.UTC(2030, 0), timeZone });
    return [times.fixed, times.local.map((stretch) => stretch.map((at) => new Date(at).getUTCDate()))];
  }
  const series = (zone, untilSeconds) => [
    [
      'UID:a|DTSTART;VALUE=DATE:20300301',
      `RRULE:FREQ=DAILY;UNTIL=${midnight(untilSeconds ? 7 : 6, zone, untilSeconds)}`,
      `EXDATE:${midnight(2, zone)}|RDATE:${midnight(8, zone)}`,
    ].join('|'),
    `UID:a|RECURRENCE-ID:${midnight(4, zone)}|STATUS:CANCELLED`,
  ];
  const EXPECTED = [
    [],
    [
      [1, 2],
      [3, 4],
      [5, 7],
      [8, 9],
    ],
  ];

  test.each([
    'UTC',
    'Europe/Berlin',
    'Asia/Kathmandu',
    'Pacific/Auckland',
    'Pacific/Fiji',
    'America/Los_Angeles',
    'Pacific/Honolulu',
  ])('whose days are named in UTC by someone in %s has the right ones, wherever the phone is', (zone) => {
    for (const seconds of [0, -1, -60]) expect(daysOf(series(zone, seconds), 'America/New_York')).toEqual(EXPECTED);
  });

  test.each(['T000000Z', 'T120000Z', 'T230000Z', 'T235959Z', 'T143722Z'])(
    'in New York takes %s for that same day',
    (time) => {
      const event = `DTSTART;VALUE=DATE:20300301|RRULE:FREQ=DAILY;UNTIL=20300305${time}|EXDATE:20300303${time}`;
      expect(daysOf(['!X-WR-TIMEZONE:America/New_York', event])).toEqual([
        [],
        [
          [1, 3],
          [4, 6],
        ],
      ]);
    },
  );

  test.each(['Pacific/Pago_Pago', 'Pacific/Kiritimati'])("in %s needs the file's zone or the phone's", (zone) => {
    expect(daysOf(series(zone, 0), zone)).toEqual(EXPECTED);
    expect(daysOf([`!X-WR-TIMEZONE:${zone}`, ...series(zone, -1)], 'Pacific/Auckland')).toEqual(EXPECTED);
  });
});

test.each([
  `;${NY}:20300308T000000`,
  ':20300308T050000Z',
  ':20300308T000000Z',
  ':20300308T000000',
  ';VALUE=DATE:20300308',
])("%s names that day's instance", (name) => {
  const moved = (range = '') => `UID:w|RECURRENCE-ID${range}${name}|DTSTART;${NY}:20300308T110000|DURATION:PT1H`;
  const later = '03-08T16:00Z/03-08T17:00Z';
  expect(brief(ics(weekly('COUNT=3'), moved()))).toEqual([FIRST, later, THIRD]);
  expect(brief(ics(weekly('COUNT=3'), moved(';RANGE=THISANDFUTURE')))).toEqual([
    FIRST,
    later,
    '03-15T15:00Z/03-15T16:00Z',
  ]);
  expect(brief(ics(`${weekly('COUNT=3')}|EXDATE${name}`))).toEqual([FIRST, THIRD]);
});

test('in a series that has an instance at midnight, midnight names only that', () => {
  const series = 'DTSTART:20300301T120000Z|DURATION:PT1H|RRULE:FREQ=HOURLY;INTERVAL=12;COUNT=3|EXDATE:20300302T000000Z';
  expect(brief(ics(series))).toEqual(['03-01T12:00Z/03-01T13:00Z', '03-02T12:00Z/03-02T13:00Z']);
});

describe('with X-WR-TIMEZONE, a series in UTC', () => {
  const inNewYork = (start, more) =>
    brief(ics('!X-WR-TIMEZONE:America/New_York', `DTSTART${start}|DURATION:PT1H|RRULE:FREQ=WEEKLY;${more}`));

  test('has its weekdays in UTC, and keeps its time on the local clock', () => {
    expect(inNewYork(':20300305T010000Z', 'BYDAY=TU;COUNT=2')).toEqual([
      '03-05T01:00Z/03-05T02:00Z',
      '03-12T00:00Z/03-12T01:00Z',
    ]);
  });

  test.each([
    ['COUNT=3|EXDATE:20300315T140000Z', [FIRST, SECOND]],
    ['COUNT=3|EXDATE:20300315T130000Z', [FIRST, SECOND]],
    ['COUNT=3|EXDATE:20300315T090000', [FIRST, SECOND]],
    ['UNTIL=20300315T130000Z', [FIRST, SECOND, THIRD]],
    ['UNTIL=20300315T140000Z', [FIRST, SECOND, THIRD]],
    ['UNTIL=20300315T135959Z', [FIRST, SECOND]],
  ])('obeys %s, whether that has moved with the clock or not', (more, expected) => {
    expect(inNewYork(':20300301T140000Z', more)).toEqual(expected);
  });

  test('stays in UTC if its TZID says so', () => {
    expect(inNewYork(';TZID=UTC:20300308T140000', 'COUNT=2')).toEqual([SECOND, '03-15T14:00Z/03-15T15:00Z']);
  });
});
