import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readContacts } from '../../src/contacts/read.js';
import { InputError } from '../../src/index.js';
import { CALLER } from '../support/client.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
function read(file, encoding?) {
  const { notes, ...contents } = readContacts(Buffer.from(file), { home: { region: 'US' }, encoding });
  return contents;
}
const entry = (name, numbers = [CALLER], groups = []) => ({ name, numbers, groups });
const card = (...lines) => ['BEGIN:VCARD', ...lines, 'END:VCARD', ''].join('\r\n');
const [OTHER, LONDON] = ['+12025550144', '+442079460000'];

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
  test('is read whole', () => expect(read(fixture(name))).toEqual(expected));
  test.each(Object.entries(SAVES))('is the same %s', (_, save) => expect(read(save(text))).toEqual(expected));
});

test.each([
  'Name;Phone;Group\nAnn Lee;202-555-0143;Family',
  'NAME\tMOBILE NO.\tCategory\nAnn Lee\t202-555-0143\tFamily',
  'sep=;\nContact;Number;Tags\nAnn Lee;202-555-0143;Family',
  'Phone list,,\nUpdated 2030-01-07,,\n,,\n full name , tel. , group \n\n "Ann  Lee" , 202-555-0143 , Family \n,,\n',
  'Vorname;Name;Telefonnummer;Gruppe\nAnn;Lee;202-555-0143;Family',
  "Number,Name,Surname,Cell,Ext,Groups\n1,Ann,Lee,'+1 202 555 0143,12,Family",
  'Name,Phone,Label\nAnn Lee,"=""2025550143""",Family',
  'Contact Person,Mobile (incl. country code),Phone Ext,Phone verified,Group 1\nAnn Lee,+12025550143,101,1,Family',
  'Roster,,\n2030-2031,,\nStudent Name,GSM,Catégorie\nAnn Lee,2025550143,Family',
  'fname,lname,Country Code,Area Code,Phone,Tag\nAnn,Lee,1,202,555-0143,Family',
  'Name,phone_number,Label\nAnn Lee,2025550143.0,Family',
])('a home-made sheet: %j', (file) => {
  expect(read(file)).toEqual({ entries: [entry('Ann Lee', [CALLER], ['Family'])], withoutNumber: 0, skipped: [] });
});

test('a bare list gives entries with no name, and reports the rest', () => {
  const { entries, skipped } = read('Spam\n"202 555 0143",\n\n2025550144,+44 20 7946 0000\n1,20256E+10\n');
  expect(entries).toEqual([entry(null), entry(null, [OTHER, LONDON])]);
  expect(skipped.map(({ line, value }) => [line, value])).toEqual([
    [1, 'Spam'],
    [5, '1,20256E+10'],
  ]);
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
  expect(read(file)).toMatchObject({
    entries: [{ numbers: [CALLER] }],
    skipped: [{ line, reason: expect.stringMatching(reason) }],
  });
});

test('a fold may cut a letter in two, a card may lack its END, and an agent is someone else', () => {
  expect(read(Buffer.from(card('FN:Zo\xc3', ' \xab', 'TEL:2025550143'), 'latin1')).entries).toEqual([entry('Zoë')]);
  const agent = card('FN:Ben', 'AGENT:', card('FN:Cy', 'TEL:+442079460000'), 'TEL:2025550144');
  expect(read(`BEGIN:VCARD\nFN:Ann\nTEL:2025550143\n${agent}`).entries).toEqual([
    entry('Ann'),
    entry('Ben', [OTHER]),
    entry('Cy', [LONDON]),
  ]);
});

test('another code page is not guessed, but is read when it is named', () => {
  const file = iconv.encode('Name,Phone\nМария,2025550143', 'windows-1251');
  expect(() => read(file)).toThrow(/Line 2.*"encoding"/);
  expect(() => read(file, 'utf-8')).toThrow(/Line 2 is not valid utf-8/);
  expect(() => read(Buffer.from('Name,Phone\nZo\xc3\xab\xff,2025550143', 'latin1'))).toThrow(/Line 2.*stray byte/);
  expect(() => read(file, 'klingon')).toThrow(/Unknown encoding/);
  expect(read(file, 'windows-1251').entries).toEqual([entry('Мария')]);
  expect(read(iconv.encode(card('FN;CHARSET=SHIFT_JIS:表示', 'TEL:2025550143'), 'shift_jis')).entries).toEqual([
    entry('表示'),
  ]);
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
  expect(() => read(file)).toThrow(cause);
});

test('damaged files are read or refused, and never crash or hang the readers', () => {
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
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(EXPORTS)), edits, (name, damage) => {
      const cut = (text, [at, length, piece, times]) =>
        text.slice(0, at) + piece.repeat(times) + text.slice(at + length);
      const file = Buffer.from(damage.reduce(cut, fixture(name).toString('latin1')), 'latin1');
      let entries = [];
      try {
        ({ entries } = read(file));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      for (const { name, numbers } of entries)
        expect([numbers.length > 0, /\p{Cc}/u.test(name)]).toEqual([true, false]);
    }),
    { seed: 4, numRuns: 1_500 },
  );
});
