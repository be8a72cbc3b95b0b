import { expect, test } from 'vitest';
import { brief, FIRST, read, weekly } from '../support/calendar-files.js';
import { ics } from '../support/calendars.js';

test.each([
  [{}, 'busy all-day guest-declined'],
  [{ free: true }, 'busy transparent free elsewhere all-day guest-declined'],
  [{ allDay: false }, 'busy guest-declined'],
  [{ email: 'BO@example.org' }, 'busy all-day declined'],
  [{ match: 'DECLINED' }, 'guest-declined'],
])('with %j, the events that count are: %s', (filter, expected) => {
  const refusal = (who) => `ATTENDEE;CN="A: B";PARTSTAT=DECLINED:mailto:${who}@example.org`;
  const kinds = Object.entries({
    busy: 'STATUS:TENTATIVE',
    cancelled: 'STATUS:CANCELLED',
    transparent: 'TRANSP:TRANSPARENT',
    free: 'X-MICROSOFT-CDO-BUSYSTATUS:FREE',
    elsewhere: 'X-MICROSOFT-CDO-BUSYSTATUS:WORKINGELSEWHERE',
    'all-day': 'X-MICROSOFT-CDO-ALLDAYEVENT:TRUE',
    declined: refusal('Ada'),
    'guest-declined': refusal('bo'),
  });
  const events = kinds.map(
    ([title, line], n) => `SUMMARY:${title}|DTSTART:2030030${n + 1}T090000Z|DURATION:PT1H|${line}`,
  );
  const { stretches } = read(ics('!X-WR-CALNAME:ada@example.org', ...events), filter);
  expect(stretches.map(({ start }) => kinds[start[9] - 1][0]).join(' ')).toBe(expected);
});

test.each([
  ['DTSTART:20300231T090000Z', /"20300231T090000Z" is not a date/],
  ['DTSTART;TZID=Atlantis:20300301T090000|DURATION:PT1H', /zone "Atlantis" is not known/],
  ['DTSTART:20300301T230000Z|DTEND:20300301T010000Z', /ends before it starts/],
  ['DTEND:20300301T010000Z', /no start/],
  ['DTSTART:20300301T090000Z|DURATION:1 hour', /not a duration/],
  ['DTSTART:20300301T090000Z|DURATION:PT1H|RRULE:FREQ=FORTNIGHTLY', /rule for repeating/],
  ['DTSTART:20300301T090000Z|DURATION:PT1H|RRULE:FREQ=YEARLY;BYMONTH=13', /impossible BYMONTH/],
  ['DTSTART:20300301T090000Z|DURATION:PT1H|RRULE:FREQ=YEARLY;BYMONTH=-1', /impossible BYMONTH/],
  ['DTSTART:20300301T090000Z|DURATION:PT1H|RRULE:FREQ=MONTHLY;BYMONTHDAY=0', /impossible BYMONTHDAY/],
  ['DTSTART:20300301T090000Z|DURATION:PT1H|RRULE FREQ=DAILY', /lacks its colon/],
])('the event %j is named in the notes, and the others stay', (event, cause) => {
  const file = ics(`SUMMARY:Odd one|${event}`, weekly('COUNT=1'));
  expect(brief(file)).toEqual([FIRST]);
  expect(read(file).notes).toEqual([expect.stringMatching(new RegExp(`"Odd one" on line 3 .*${cause.source}`))]);
});
