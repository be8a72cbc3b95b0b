import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/index.js';
import { CALLER } from '../support/client.js';
import { card, contentsOf, entry, LONDON, OTHER } from '../support/contact-files.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

const EXPORTS = {
  'android.vcf': { entries: [entry('Zoë Müller', [CALLER, LONDON])], withoutNumber: 1 },
  'iphone.vcf': {
    entries: [entry('Zoë Müller', [CALLER], ['Family']), entry('Bäcker, Söhne', [OTHER], ['starred', 'Food, drink'])],
  },
  'thunderbird.vcf': { entries: [entry('Zoë Müller', [CALLER], ['Family', 'Choir'])] },
  'outlook.vcf': { entries: [entry('Šime O’Neil')] },
  'google-old.csv': {
    entries: [entry('Zoë Müller', [CALLER, LONDON], ['starred', 'Food, drink']), entry('Bäckerei', [OTHER])],
  },
  'google-new.csv': {
    entries: [entry('Zoë A. Müller', [CALLER], ['Family'])],
    skipped: [{ line: 4, value: '555-0144', reason: expect.stringMatching(/area code/) }],
  },
  'outlook.csv': { entries: [entry('Zoë Müller', [OTHER, CALLER], ['Family', 'Choir'])] },
};

const SAVES = {
  'with a BOM': (text) => `\ufeff${text}`,
  'as UTF-16 with a BOM': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'as UTF-16 without one': (text) => iconv.encode(text, 'utf-16le'),
  'as windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'with CR line ends': (text) => text.replace(/\r?\n/g, '\r'),
  'with CR CR LF line ends': (text) => text.replace(/\r?\n/g, '\r\r\n'),
  'with no last line end': (text) => text.trimEnd(),
};

describe.each(Object.entries(EXPORTS))('%s', (name, contents) => {
  const expected = { withoutNumber: 0, skipped: [], ...contents };
  const text = iconv.decode(fixture(name), name === 'outlook.vcf' ? 'windows-1252' : 'utf-8');
  test('is read whole', () => expect(contentsOf(fixture(name))).toEqual(expected));
  test.each(Object.entries(SAVES))('is the same %s', (_, save) => expect(contentsOf(save(text))).toEqual(expected));
});

test.each([
  ['Name,Phone\nAnn,2025550143\nBen,1.20256E+10', 3, /spreadsheet/],
  ['Name,Phone,Boat\nAnn,2025550143,2025550144', 2, /"Boat".*Head it Phone/],
  ['Skipper,Phone\nAnn,2025550143', 1, /head it Name/],
  ['Name,Phone\nAnn,2025550143\nBen,ben@example.com', 3, /email/],
  ['Name,Phone\nAnn,2025550143\nLee, Ben,2025550144', 3, /more cells/],
  [`${card('TEL:2025550143')}BEGIN:VCARD\r\nTEL:202555`, 5, /cut off/],
  [`${card('TEL:2025550143')}TEL:2025550144\r\n`, 4, /outside any card/],
  [card('TEL:2025550143', 'TEL 2025550144'), 3, /damaged/],
  [card('TEL:2025550143', 'TEL:ask mum'), 3, /not a phone number/],
])('nothing is dropped silently: %j', (file, line, reason) => {
  expect(contentsOf(file)).toMatchObject({
    entries: [{ numbers: [CALLER] }],
    skipped: [{ line, reason: expect.stringMatching(reason) }],
  });
});

test.each([
  ['PK\x03\x04\x14\0', /xlsx.*CSV/],
  ['[{"name":"Ann"}]', /JSON/],
  ['--x\r\nContent-Disposition: form-data', /--data-binary/],
  ['a\0b\x01cdefghijk', /not a text file/],
  ['BEGIN:VCARDVERSION:3.0TEL:2025550143END:VCARD', /--data-binary/],
  ['Name,PhoneAnn,2025550143', /--data-binary/],
  ['Ann,2025550143\nBen,2025550144', /Add a first row/],
  ['Name,Email\nAnn,a@example.com', /No column/],
  ['Name,Phone\n"Ann,2025550143\nBen,2025550144', /Line 2.*quotation/],
])('%j is refused with its cause', (file, cause) => {
  expect(() => contentsOf(file)).toThrow(cause);
});

test('damaged files are read or refused, and never crash or hang the readers', async () => {
  const pieces = fc.constantFrom(
    '',
    '"',
    '=',
    '\\',
    ':',
    ';',
    ',',
    '\r',
    '\n ',
    '\0',
    '\xff',
    ' ',
    'BEGIN:VCARD\n',
    ';CHARSET=x',
    ';CHARSET=utf-16',
    ';QUOTED-PRINTABLE',
    '1',
  );
  const edits = fc.array(fc.tuple(fc.nat(400), fc.nat(30), pieces, fc.constantFrom(1, 1, 1, 5_000)), {
    minLength: 1,
    maxLength: 5,
  });
  await fc.assert(
    fc.property(fc.constantFrom(...Object.keys(EXPORTS)), edits, (name, damage) => {
      const cut = (text, [at, length, piece, times]) =>
        text.slice(0, at) + piece.repeat(times) + text.slice(at + length);
      const file = Buffer.from(damage.reduce(cut, fixture(name).toString('latin1')), 'latin1');
      let entries = [];
      try {
        ({ entries } = contentsOf(file));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      for (const { name, numbers } of entries)
        expect([numbers.length > 0, /\p{Cc}/u.test(name)]).toEqual([true, false]);
    }),
    { seed: 4, numRuns: 1_500 },
  );
});
