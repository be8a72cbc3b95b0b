import { expect, test } from 'vitest';
import { brief, FIRST, NY, read, SECOND, THIRD, weekly } from '../support/calendar-files.js';
import { ics } from '../support/calendars.js';

const ODD_ZONE = `!BEGIN:VTIMEZONE|TZID:Odd\\, but defined|BEGIN:STANDARD|DTSTART:16010101T030000|TZOFFSETFROM:+0430|TZOFFSETTO:+0330|RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=10|END:STANDARD|BEGIN:DAYLIGHT|DTSTART:16010101T020000|TZOFFSETFROM:+0330|TZOFFSETTO:+0430|RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=3|END:DAYLIGHT|END:VTIMEZONE`;

test.each([
  ['a series keeps its clock time through a change of the clock', [weekly('COUNT=3')], [FIRST, SECOND, THIRD]],
  ['UNTIL in UTC includes its instant', [weekly('UNTIL=20300315T130000Z')], [FIRST, SECOND, THIRD]],
  ['UNTIL as a date includes that day', [weekly('UNTIL=20300308')], [FIRST, SECOND]],
  ['UNTIL before the start leaves nothing', [weekly('UNTIL=20300228T000000Z')], []],
  [
    'EXDATE may be in UTC or a date',
    [`${weekly('COUNT=3')}|EXDATE:20300301T140000Z|EXDATE;VALUE=DATE:20300315`],
    [SECOND],
  ],
  [
    'an instance is moved or cancelled, wherever that stands in the file',
    [
      `UID:w|RECURRENCE-ID:20300308T140000Z|DTSTART:20300309T080000Z|DURATION:PT30M`,
      weekly('COUNT=3'),
      `UID:w|RECURRENCE-ID;${NY}:20300315T090000|STATUS:CANCELLED`,
    ],
    [FIRST, '03-09T08:00Z/03-09T08:30Z'],
  ],
  [
    'an instance that was moved and then deleted is gone from both times',
    [
      `${weekly('COUNT=3')}|EXDATE;${NY}:20300308T090000`,
      'UID:w|RECURRENCE-ID:20300308T140000Z|DTSTART:20300309T080000Z|DURATION:PT30M',
    ],
    [FIRST, THIRD],
  ],
  ['EXRULE takes out the instances that it gives', [`${weekly('COUNT=3')}|EXRULE:FREQ=WEEKLY;INTERVAL=2`], [SECOND]],
  [
    'a cancelled series takes along an instance that was moved before',
    [
      `${weekly('COUNT=3')}|STATUS:CANCELLED|SEQUENCE:2`,
      'UID:w|SEQUENCE:1|RECURRENCE-ID:20300308T140000Z|DTSTART:20300309T080000Z|DURATION:PT30M',
    ],
    [],
  ],
  [
    'a change of this and all later instances moves them',
    [
      weekly('COUNT=3'),
      `UID:w|RECURRENCE-ID;RANGE=THISANDFUTURE;${NY}:20300308T090000|DTSTART;${NY}:20300308T120000|DURATION:PT2H`,
    ],
    [FIRST, '03-08T17:00Z/03-08T19:00Z', '03-15T16:00Z/03-15T18:00Z'],
  ],
  [
    'an instance with no series stands alone',
    ['UID:w|RECURRENCE-ID:20300301T140000Z|DTSTART:20300301T140000Z|DURATION:PT1H'],
    [FIRST],
  ],
  ['the higher SEQUENCE wins', [`${weekly('COUNT=1')}|SEQUENCE:2`, `${weekly('COUNT=3')}|SEQUENCE:1`], [FIRST]],
  [
    'events that only share a UID are all kept',
    ['UID:a|DTSTART:20300301T140000Z|DURATION:PT1H', 'UID:a|DTSTART:20300308T140000Z|DURATION:PT1H'],
    [FIRST, SECOND],
  ],
  [
    'RDATE adds times, dates and periods',
    [
      `${weekly('COUNT=1')}|RDATE;VALUE=DATE:20300315|RDATE;VALUE=PERIOD:20300308T140000Z/20300308T150000Z,20300401T000000Z/P1D`,
    ],
    [FIRST, SECOND, THIRD, '04-01T00:00Z/04-02T00:00Z'],
  ],
  [
    'a weekly shift ends at its clock time after a change of the clock',
    [`DTSTART;${NY}:20300218T090000|DTEND;${NY}:20300225T090000|RRULE:FREQ=WEEKLY;INTERVAL=2;COUNT=2`],
    ['02-18T14:00Z/02-25T14:00Z', '03-04T14:00Z/03-11T13:00Z'],
  ],
  [
    'a flight ends in another zone',
    [`DTSTART;${NY}:20300301T090000|DTEND;TZID=Europe/London:20300301T150000`],
    [FIRST],
  ],
  [
    'a time that the clock skips is read as RFC 5545 says',
    [`DTSTART;${NY}:20300310T023000|DURATION:PT1H`],
    ['03-10T07:30Z/03-10T08:30Z'],
  ],
  [
    "a day, and a time with no zone, are on the phone's clock",
    ['DTSTART;VALUE=DATE:20301225', 'DTSTART:20301201|DTEND:20301201', 'DTSTART:20300301T090000|DTEND:20300302'],
    ['03-01T09:00/03-02T00:00', '12-01T00:00/12-02T00:00', '12-25T00:00/12-26T00:00'],
  ],
  [
    'X-WR-TIMEZONE holds for local times and for a series in UTC',
    [
      '!X-WR-TIMEZONE:America/New_York',
      'DTSTART:20300301T090000|DURATION:PT1H',
      'DTSTART:20300308T140000Z|DTEND:20300308T150000Z|RRULE:FREQ=WEEKLY;COUNT=2',
    ],
    [FIRST, SECOND, THIRD],
  ],
  [
    "an alarm's properties are not the event's",
    ['DTSTART:20300301T140000Z|BEGIN:VALARM|DURATION:PT5M|STATUS:CANCELLED|END:VALARM|DURATION:PT1H'],
    [FIRST],
  ],
  [
    'a zone that only the file defines',
    [ODD_ZONE, 'DTSTART;TZID="Odd, but defined":20300301T173000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=2'],
    [FIRST, '03-08T13:00Z/03-08T14:00Z'],
  ],
  [
    'a rule for 30 February gives only its start',
    ['DTSTART:20300301T140000Z|DURATION:PT1H|RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30'],
    [FIRST],
  ],
  [
    'an event that began long ago is kept from 31 days back',
    ['DTSTART:20200101T000000Z|DTEND:20300102T000000Z', 'DTSTART:20291101T000000Z|DURATION:PT1H'],
    ['2029-12-01T00:00Z/01-02T00:00Z'],
  ],
])('%s', (_, events, stretches) => {
  expect(brief(ics(...events))).toEqual(stretches);
  expect(read(ics(...events)).notes).toHaveLength(stretches.length > 0 ? 0 : 1);
});

test('an instance that was moved to an unreadable time is named, and leaves its old time free', () => {
  const file = ics(weekly('COUNT=2'), 'UID:w|RECURRENCE-ID:20300308T140000Z|DTSTART:soon');
  expect(brief(file)).toEqual([FIRST]);
  expect(read(file).notes).toEqual([expect.stringContaining('was left out')]);
});
