import { expect, test } from 'vitest';
import { brief, read, THIRD } from '../support/calendar-files.js';
import { ics } from '../support/calendars.js';

test.each([
  'Eastern Standard Time',
  '"(UTC-05:00) Eastern Time (US & Canada)"',
  '(GMT-05:00) Eastern Time (US & Canada)',
  '"(UTC-05:00) Toronto, Ottawa"',
  '/mozilla.org/20070129_1/America/New_York',
  'US/Eastern',
  'EST5EDT',
  'UTC-04:00',
])('the zone %s needs no definition', (name) => {
  expect(brief(ics(`DTSTART;TZID=${name}:20300315T090000|DURATION:PT1H`))).toEqual([THIRD]);
});

const inJuly = (name) => `DTSTART;TZID="${name}":20300715T120000|DURATION:PT1H`;
const startOf = (...parts) => brief(ics(...parts))[0].slice(6, 11);

test.each([
  ['tzone://Microsoft/Utc', '12:00', 0],
  ['(UTC) Coordinated Universal Time', '12:00', 0],
  ['Mountain Standard Time (Mexico)', '19:00', 0],
  ['Central Asia Standard Time', '06:00', 0],
  ['(UTC+05:30) Chennai, Kolkata, Mumbai, New Delhi', '06:30', 0],
  ['(GMT+02.00) Kyiv', '09:00', 0],
  ['(UTC-07:00) Mountain Time (Arizona)', '19:00', 1],
  ['(UTC+08:00) Peking', '04:00', 1],
])('noon in %s is %s, with %d notes that only the offset is known', (name, start, notes) => {
  expect([startOf(inJuly(name)), read(ics(inJuly(name))).notes]).toEqual([
    start,
    Array(notes).fill(expect.stringMatching(/summer time/)),
  ]);
});

test.each([
  ['is old', 'Russian Standard Time', '+0400', '09:00'],
  ['is broken', 'Tokyo Standard Time', 'nine', '03:00'],
  ['never was true of our place for it', 'Tokyo Standard Time', '+1000', '02:00'],
])('a definition of a name from Windows that %s', (_, name, offset, start) => {
  const definition = `!BEGIN:VTIMEZONE|TZID:${name}|BEGIN:STANDARD|TZOFFSETTO:${offset}|END:STANDARD|END:VTIMEZONE`;
  expect(startOf(definition, inJuly(name))).toBe(start);
});
