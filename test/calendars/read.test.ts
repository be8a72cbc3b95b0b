import { expect, test } from 'vitest';
import { Phone } from '../../src/index.js';
import { brief, FIRST, read, weekly } from '../support/calendar-files.js';
import { ics } from '../support/calendars.js';

test('the notes say why nothing counts', () => {
  const holiday = ics('DTSTART;VALUE=DATE:20301225|TRANSP:TRANSPARENT');
  expect([read(holiday), read(holiday, { match: 'x' }), read(ics())].map(({ notes }) => notes.join())).toEqual(
    [/free=true/, /"match"/, /no events/].map((cause) => expect.stringMatching(cause)),
  );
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

test('a note does not blame "match" for an event that fits it and is cancelled', () => {
  const file = ics(`${weekly('COUNT=1')}|STATUS:CANCELLED`);
  expect(read(file, { match: 'sync' }).notes).toEqual([expect.stringContaining('cancelled or declined')]);
});

test('a misspelt option is refused', () => {
  expect(() => read(ics(weekly('COUNT=1')), { allday: false })).toThrow(/not "allday"/);
});

test('a file may come as a JSON string, but not as half of one', () => {
  const file = String(ics(`${weekly('COUNT=1')}|CATEGORIES:Zoë`));
  expect(brief(JSON.stringify(file), { only: 'zoë' })).toEqual([FIRST]);
  expect(() => brief(JSON.stringify(file).slice(0, -1))).toThrow(/JSON string/);
});
