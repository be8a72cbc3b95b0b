import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { InputError, Phone, readCalendar } from '../../src/index.js';
import { ics } from '../support/calendars.js';

const now = Date.parse('2030-01-01T00:00:00Z');
const read = (file, options?) => readCalendar(file, { now, ...options });
/** Each stretch as "03-08T14:00Z/03-08T15:00Z". Times on the phone's clock have no Z. */
const brief = (file, options?) =>
  read(file, options).stretches.map(({ start, end }) => `${start}/${end}`.replace(/2030-|:00\.000/g, ''));

const NY = 'TZID=America/New_York';
const weekly = (more) =>
  `UID:w|SUMMARY:Sync|DTSTART;${NY}:20300301T090000|DTEND;${NY}:20300301T100000|RRULE:FREQ=WEEKLY;${more}`;
const [FIRST, SECOND, THIRD] = ['03-01T14:00Z/03-01T15:00Z', '03-08T14:00Z/03-08T15:00Z', '03-15T13:00Z/03-15T14:00Z'];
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
  ['DTSTART;TZID="(UTC-07:00) Mountain Time (Arizona)":20300701T090000|DURATION:PT1H', /is not known/],
  ['DTSTART:20300301T090000Z|DURATION:PT1H|RRULE FREQ=DAILY', /lacks its colon/],
])('the event %j is named in the notes, and the others stay', (event, cause) => {
  const file = ics(`SUMMARY:Odd one|${event}`, weekly('COUNT=1'));
  expect(brief(file)).toEqual([FIRST]);
  expect(read(file).notes).toEqual([expect.stringMatching(new RegExp(`"Odd one" on line 3 .*${cause.source}`))]);
});

test('the notes say why nothing counts', () => {
  const holiday = ics('DTSTART;VALUE=DATE:20301225|TRANSP:TRANSPARENT');
  expect([read(holiday), read(holiday, { match: 'x' }), read(ics())].map(({ notes }) => notes.join())).toEqual(
    [/free=true/, /"match"/, /no events/].map((cause) => expect.stringMatching(cause)),
  );
});

const clean = ics(`${weekly('COUNT=2').replace('Sync', 'Zoë on call')}`);
const bytes = Buffer.from(clean);
const insideLetter = bytes.indexOf('ë') + 1;

test.each([
  ['line feeds', clean.replaceAll('\r', '')],
  ['carriage returns', clean.replaceAll('\n', '')],
  ['doubled line ends', clean.replaceAll('\r\n', '\r\r\n\r\n')],
  ['no last line end', clean.trim()],
  ['a byte order mark', `\ufeff${clean}`],
  ['UTF-16', iconv.encode(clean, 'utf-16')],
  ['UTF-16 with no mark', iconv.encode(clean, 'utf-16be')],
  ['windows-1252', iconv.encode(clean, 'windows-1252')],
  ['lower case', clean.toLowerCase()],
  ['an indent', clean.replace(/^(?=.)/gm, '    ')],
  [
    'a fold inside a letter',
    Buffer.concat([bytes.subarray(0, insideLetter), Buffer.from('\r\n\t'), bytes.subarray(insideLetter)]),
  ],
  ['another file joined to it', `${ics()}\ufeff${clean}`],
])('a file with %s reads as the clean one does', (_, file) => {
  expect(read(file, { match: 'ZOË' })).toEqual(read(clean));
});

test.each([
  ['<!DOCTYPE html><pre>BEGIN:VCALENDAR\nEND:VCALENDAR\n</pre>', /web page/],
  ['PK\x03\x04\x14\0\0\0', /zip/],
  ['BEGIN:VCARD\nEND:VCARD\n', /address book/],
  [clean.replace(/\r\n/g, ''), /--data-binary/],
  [clean.slice(clean.indexOf('BEGIN:VEVENT')), /cut off/],
  ['Sign in', /not an iCalendar file/],
  ['', /empty/],
  [ics('DTSTART:20300101T000000Z|DURATION:PT1M|RRULE:FREQ=MINUTELY;INTERVAL=2;COUNT=50001'), /at most 50000/],
])('%j is refused with its cause', (file, cause) => expect(() => read(file)).toThrow(cause));

test('no part of a file passes for the whole', () => {
  for (let length = 0; length < clean.trim().length; length++)
    expect(() => read(clean.slice(0, length)), clean.slice(0, length)).toThrow(InputError);
});

test('what the reader gives is what a phone takes, and an endless series is kept for five years', () => {
  const { stretches, coversUntil } = read(ics('DTSTART;VALUE=DATE:20001225|RRULE:FREQ=YEARLY'));
  const strategies = [{ strategy: 'voicemail', during: [{ calendar: 'holidays' }] }];
  const phone = new Phone({ timeZone: 'Asia/Tokyo', strategies }, { calendars: { holidays: stretches } });
  const actions = ['2034-12-24T14:59Z', '2034-12-24T15:00Z', '2035-12-25T00:00Z'].map(
    (at) => phone.preview({ at }).action,
  );
  expect([coversUntil, ...actions]).toEqual(['2035-01-01T00:00:00.000Z', 'ring', 'voicemail', 'ring']);
});

test('an instance that was moved to an unreadable time is named, and leaves its old time free', () => {
  const file = ics(weekly('COUNT=2'), 'UID:w|RECURRENCE-ID:20300308T140000Z|DTSTART:soon');
  expect(brief(file)).toEqual([FIRST]);
  expect(read(file).notes).toEqual([expect.stringContaining('was left out')]);
});

test('a note does not blame "match" for an event that fits it and is cancelled', () => {
  const file = ics(`${weekly('COUNT=1')}|STATUS:CANCELLED`);
  expect(read(file, { match: 'sync' }).notes).toEqual([expect.stringContaining('cancelled or declined')]);
});

test('a misspelt option is refused', () => {
  expect(() => read(ics(weekly('COUNT=1')), { allday: false })).toThrow(/not "allday"/);
});
