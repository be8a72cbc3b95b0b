import { expect, test } from 'vitest';
import { brief, FIRST, read, SECOND, weekly } from '../support/calendar-files.js';
import { ics } from '../support/calendars.js';

const event = (lines) => `${lines}|DTSTART:20300301T140000Z|DURATION:PT1H`;

test.each([
  ['ada', 'SUMMARY:Prasada\\, Adam and ADA', true],
  ['ada', "SUMMARY:Ada's week", true],
  ['ada', 'SUMMARY:Adam', false],
  ['ada', 'SUMMARY:Prasada', false],
  ['ada', 'SUMMARY:Adaś', false],
  ['иван', 'SUMMARY:Дежурный: Иванов', false],
  ['иван', 'SUMMARY:Дежурный: Иван', true],
  ['zoë', 'SUMMARY:Zoe\u0308', true],
  ['team 1', 'SUMMARY:Team 12', false],
  ['on call', 'SUMMARY:Primary  on-call', true],
  ['on call ada', 'SUMMARY:On-call: Ada', true],
  ['c++', 'SUMMARY:C++ rota', true],
  ['a.a', 'SUMMARY:Ada', false],
  ['田中', 'SUMMARY:夜間当番田中さん', true],
  ['ada', 'SUMMARY:当番Adaさん', true],
  ['เวร', 'SUMMARY:เข้าเวรดึก', true],
  ['on call', 'CATEGORIES:Work|CATEGORIES:Late, On Call', true],
  ['call', 'CATEGORIES:On call', false],
  ['a, b', 'CATEGORIES:A\\, B,C', true],
  ['ada@x.org', 'ATTENDEE;CN=Ada:MAILTO:Ada@x.org', true],
  ['ada@x.org', 'ATTENDEE;PARTSTAT=DECLINED:mailto:ada@x.org', false],
  ['ada@x.org', 'ATTENDEE:mailto:prasada@x.org', false],
  ['ada rota@x.org', 'ATTENDEE;EMAIL=ada+rota@x.org:urn:uuid:1', true],
  ['observance', 'DESCRIPTION:Observance\\nTo hide these, go to settings', true],
  ['observance', 'DESCRIPTION:Public holiday\\nObservance', false],
])('the term %j, for the event %j: %s', (term, lines, fits) => {
  const countsWith = (filter) => brief(ics(event(lines)), filter).length === 1;
  expect([countsWith({ only: term }), countsWith({ except: ['other', term] })]).toEqual([fits, !fits]);
});

test('a changed instance is judged by its own title, or without one by its series', () => {
  const changed = (lines) => `UID:w|RECURRENCE-ID:20300308T140000Z|DTSTART:20300308T140000Z|DURATION:PT1H|${lines}`;
  const series = `${weekly('COUNT=2')}|CATEGORIES:Ada`;
  expect(brief(ics(series, changed('SUMMARY:Swapped')), { only: 'ada' })).toEqual([FIRST]);
  expect(brief(ics(series, changed('LOCATION:Home')), { only: 'ada' })).toEqual([FIRST, SECOND]);
});

test('a note names an event that may count by mistake, or says that none is chosen', () => {
  const away = 'SUMMARY:Out of office|DTSTART:20300401T000000Z|DTEND:20300402T000000Z';
  const past = 'SUMMARY:Adam away|DTSTART:20200401T000000Z|DTEND:20200405T000000Z';
  const notes = (filter) => read(ics(event('SUMMARY:Ada'), event('SUMMARY:Adam'), away, past), filter).notes;
  expect(notes({ match: 'ada' })).toEqual([expect.stringMatching(/"Adam".*inside a longer word.*"only"/)]);
  expect(notes({ allDay: false })).toEqual([expect.stringMatching(/"Out of office".*a day or more.*"except"/)]);
  expect(notes({ only: 'bob' })).toEqual([expect.stringMatching(/None is chosen/), expect.stringMatching(/"bob"/)]);
  expect([notes({}), notes({ match: 'adam' }), notes({ allDay: false, except: 'out of office' })]).toEqual([
    [],
    [],
    [],
  ]);
  expect(() => notes({ only: ' ' })).toThrow(/a word in it/);
});

test('a note names each term that fits no event, and says what may have been meant', () => {
  const holiday = (where) => event(`SUMMARY:Holiday|DESCRIPTION:Public holiday in: ${where}\\nMore`);
  const file = ics(event('SUMMARY:Lunch'), holiday('Bavaria\\, Saarland'), holiday('Bavaria'), holiday('Berlin'));
  const notes = (filter) => read(file, filter).notes;
  expect(notes({ except: 'lunch,focus' })).toEqual([
    expect.stringMatching(/"lunch,focus" in "except".*except=a&except=b/),
  ]);
  expect(notes({ except: ['lunch', 'focus'] })).toEqual(['The term "focus" in "except" fits no event.']);
  // A term has fitted even if its event is left out for another reason.
  expect(notes({ only: ['holiday', 'lunch'], except: 'lunch', match: 'holiday' })).toEqual([]);

  const [note] = notes({ only: ['lunch', 'Bavaria'] });
  const only = JSON.parse(`[${/such as: (.*)\.$/.exec(note)[1]}]`);
  expect([only, notes({ only })]).toEqual([['Public holiday in: Bavaria, Saarland', 'Public holiday in: Bavaria'], []]);
});
