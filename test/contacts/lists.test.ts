import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readContacts } from '../../src/contacts/read.js';
import { CALLER } from '../support/client.js';

const OTHER = '+12025550144';
const read = (file, region = 'US', options?) => readContacts(Buffer.from(file), { home: { region }, ...options });
const many = Array.from({ length: 2_500 }, (_, n) => `+1312${2_000_000 + n}`);

test.each([
  '# Unwanted (mobile), by state\n2025550143 # roofing\n// more\n(202) 555-0144 - 3 calls\n',
  '2025550143,Roofing\n2025550144,7\n',
  '"202-555-0143";"Roofing; again"\n+1 202 555 0144;Loans',
  '2025550143\tRoofing\n2025550144|Loans',
  '2025550143: roofing\n202 555 0144 (loans)',
  '2030-01-07,2025550143,Roofing\n2030-01-08,2025550144,Loans',
  '2025550143 2025550144',
  'Blocked phone numbers\n2025550143,Roofing\n2025550144',
  'phone,complaint\n2025550143,Roofing\n# older\n2025550144,Loans',
  '# number,reason\n2025550143,Roofing\n2025550144,Loans',
])('a block list gives its numbers and no name: %j', (file) => {
  const { entries, skipped } = read(file);
  expect([entries.flatMap(({ numbers }) => numbers), entries.filter(({ name }) => name), skipped]).toEqual([
    [CALLER, OTHER],
    [],
    [],
  ]);
});

test('what is left out of a list is said', () => {
  expect(read('2025550143,Ann Lee').notes).toEqual([expect.stringContaining('Phone,Name')]);
  expect(read('2025550143 # also 2025550144').skipped).toMatchObject([{ value: '2025550144' }]);
  expect(read('2025550143,Loans\n#REF!,Roofing\n2.02556E+09,Gutters').skipped).toMatchObject([
    { line: 2 },
    { reason: expect.stringContaining('spreadsheet') },
  ]);
  const { entries, skipped } = read('0162\n01?2*\n36XX\n33162*\n+33162', 'FR');
  expect(entries).toMatchObject([{ numbers: ['0162'] }]);
  expect(skipped.map(({ reason }) => reason)).toEqual(
    [/end it with \*/, /"patterns"/, /"patterns"/, /Begin it with 0/, /"prefixes"/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
});

test.each([
  '0612345678,0162*,+33163*',
  '0612345678;0162XXXXXX;01 63 xx xx xx',
  '0612345678 0162* 0163*',
  '0162* - sales\n+33163###### surveys\n0612345678 # loans',
  '+33 162 ## ## ## sales\n0163??????,surveys\n0612345678',
  'Phone,Reason\n"0612345678,0162*",sales\n0033163*,surveys',
  'BEGIN:VCARD\nTEL:0612345678\nTEL:0162*\nTEL:tel:+33163*\nEND:VCARD\n',
])('the ranges in %j are kept', (file) => {
  const { entries, skipped } = read(file, 'FR');
  expect([entries.flatMap(({ numbers }) => numbers).sort(), skipped]).toEqual([
    ['+33162*', '+33163*', '+33612345678'],
    [],
  ]);
});

test.each([
  ['0612345678,+33162', '+33162'],
  ['0612345678,01?2', '01?2'],
  ['0612345678,sales,0162*', '0162*'],
  ['0612345678\n0612345679#', '0612345679#'],
  ['0612345678\n00*', '00*'],
  ['0612345678\n0612345679/80', '0612345679/80'],
])('in %j, %j does not vanish', (file, value) => {
  expect(read(file, 'FR')).toMatchObject({ entries: [{ numbers: ['+33612345678'] }], skipped: [{ value }] });
});

test("a list holds a number with too many digits, and a person's is reported as a typo", () => {
  expect(read('044555014312\n0041445550143123', 'CH').entries.flatMap(({ numbers }) => numbers)).toEqual([
    '+4144555014312',
    '+41445550143123',
  ]);
  const file = 'Name,Phone\nAnn,0445550143\nBen,044555014312';
  expect(read(file, 'CH').skipped).toMatchObject([{ line: 3, reason: expect.stringContaining('nameless=true') }]);
  expect(read(file, 'CH', { nameless: true }).entries).toHaveLength(2);
});

test.each(['2.025550143E+09', '2,025550143E+09', '1.2025550143e10', '2.025550143000000000e+09'])(
  '%s has all its digits',
  (file) => expect(read(file)).toMatchObject({ entries: [{ numbers: [CALLER] }], skipped: [] }),
);

test('a list whose text comes first, or is headed as a name, is read when it is called nameless', () => {
  expect(() => read('Roofing,2025550143\nLoans,2025550144')).toThrow(/nameless=true/);
  for (const file of [
    'Roofing,2025550143',
    'Name,Phone\nRoofing,2025550143',
    'BEGIN:VCARD\nFN:Roofing\nTEL:2025550143\nEND:VCARD\n',
  ])
    expect(read(file, 'US', { nameless: true })).toMatchObject({
      entries: [{ name: null, numbers: [CALLER] }],
      skipped: [],
    });
});

test.each([
  ['line', many.join(','), []],
  ['card', `BEGIN:VCARD\nFN:Spam\nTEL:${many.join('\nTEL:')}\nEND:VCARD\n`, [{ value: 'Spam' }]],
])('one long %s keeps every number, and is no contact', (_, file, skipped) => {
  const result = read(file);
  expect(result.entries.flatMap(({ numbers }) => numbers)).toEqual(many);
  expect(result).toMatchObject({ entries: Array(3).fill({ name: null }), skipped });
});

test.each([
  ['DE', '49;030;23125001', '+493023125001'],
  ['DE', ';030;030 23125001', '+493023125001'],
  ['DE', '49;30;493023125001', '+493023125001'],
  ['DE', '+49;030;0171 2345678', '+491712345678'],
  ['DE', '49;030;3012345', '+49303012345'],
  ['US', '91;;9123456789', '+919123456789'],
  ['US', '1;202;202-555-0143', CALLER],
])('in %s, the codes in %j are counted once', (region, row, number) => {
  expect(read(`Name;Country code;Area code;Phone\nAnn;${row}`, region).entries[0].numbers).toEqual([number]);
});

test.each([
  ['Voornaam,Tussenvoegsel,Achternaam,Mobiel,Categorieën\nAnn,de,Vries,2025550143,Thuis', 'Ann de Vries', ['Thuis']],
  ['Prénom,Nom de famille,Nom à afficher,Portable\n,,Cabinet Lune,2025550143', 'Cabinet Lune', []],
  ['Imię,Nazwisko,Firma,Telefon\nEwa,Las,Huta,2025550143', 'Ewa Las', []],
  ['displayName,carPhone,homeCity\nAnn,2025550143,Bath', 'Ann', []],
])('the headings of %j are understood', (file, name, groups) => {
  expect(read(file)).toMatchObject({ entries: [{ name, numbers: [CALLER], groups }], skipped: [] });
});

test('a column that may hold names or groups is reported once', () => {
  const { skipped } = read(
    'Keresztnév,Firma,Telefon,Csoport,Sorszám\nÉva,Kohó,2025550143,Család,1\nIda,,2025550144,Munka,2',
  );
  expect(skipped.map(({ line, value }) => [line, value])).toEqual([
    [1, 'Keresztnév'],
    [1, 'Csoport'],
  ]);
});

test.each([
  ['shift_jis', ['田中', '山口', '加藤', 'さくら']],
  ['gbk', ['陆军', '李']],
  ['big5', ['王小明']],
  ['windows-1250', ['Łukasz', 'Wałęsa']],
])('%s is refused with a request for its name, and read with it', (encoding, names) => {
  for (const name of names) {
    const file = iconv.encode(`Name,Phone\n${name},2025550143`, encoding);
    expect(() => read(file), name).toThrow(/not UTF-8.*"encoding"/);
    expect(read(file, 'US', { encoding }).entries[0].name).toBe(name);
  }
});

test.each(['Žiga Šuštar', 'Jääskeläinen', '“Bob” O’Neil', 'Mª José', 'Acme®', 'Conceição'])(
  '%j is still windows-1252',
  (name) => {
    expect(read(iconv.encode(`Name,Phone\n${name},2025550143`, 'windows-1252')).entries[0].name).toBe(name);
  },
);

test('XML is known without its declaration, and a SIP address is not XML', () => {
  expect(() => read('<Directory>\n<Entry number="2025550143"/>\n</Directory>')).toThrow(/This is XML/);
  expect(read('<sip:bob@pbx.example>').entries[0].numbers).toEqual(['bob@pbx.example']);
});

test('a name that starts like a comment is still a row', () => {
  const { entries } = read('Name,Phone\n!ICE Mum,sip:mum@pbx.example\n# a note, 2030\n#Desk,2001\n# nothing here');
  expect(entries.map(({ name }) => name)).toEqual(expect.arrayContaining(['!ICE Mum', '#Desk']));
});

test.each([
  ['Area code,Phone\n312,555-0143 / 555-0144', ['+13125550143', '+13125550144']],
  ['Home area code,Home phone,Work area code,Work phone\n312,555-0143,415,555-0144', ['+13125550143', '+14155550144']],
  ...['GB', "'+44", '44.0', '+44 (UK)'].map((code) => [`Country code,Phone\n${code},'7400123456`, ['+447400123456']]),
])("codes in %j win over the phone's own", (file, numbers) => {
  expect(read(file, 'US', { home: { region: 'US', number: CALLER } })).toMatchObject({
    entries: [{ numbers }],
    skipped: [],
  });
});

test('a country code that cannot be read is reported, not passed over', () => {
  expect(() => read('Country code,Phone\nEngland,7400123456')).toThrow(/country code "England"/);
});

test.each(['6465550143#', '312-555-XXXXX', '202 555 0143#'])(
  'in the US, %j is not taken for a range abroad',
  (value) => {
    expect(read(`${CALLER}\n${value}`)).toMatchObject({ entries: [{ numbers: [CALLER] }], skipped: [{ value }] });
  },
);

test.each(['202-555-XXXX', '1202555XXXX', '+1202555####'])('in the US, %j is a range at home', (file) => {
  expect(read(file).entries).toMatchObject([{ numbers: ['+1202555*'] }]);
});
