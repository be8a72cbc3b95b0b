import { expect, test } from 'vitest';
import { brief, THIRD } from '../support/calendar-files.js';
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
