import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { InputError } from '../../src/index.js';
import { read, weekly } from '../support/calendar-files.js';
import { ics } from '../support/calendars.js';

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
