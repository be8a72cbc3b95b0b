import { expect, test } from 'vitest';
import { CALLER } from '../support/client.js';
import { contentsOf, entry, LONDON, OTHER, read } from '../support/contact-files.js';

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

test.each(['6465550143#', '312-555-XXXXX', '202 555 0143#'])(
  'in the US, %j is not taken for a range abroad',
  (value) => {
    expect(read(`${CALLER}\n${value}`)).toMatchObject({ entries: [{ numbers: [CALLER] }], skipped: [{ value }] });
  },
);

test.each(['202-555-XXXX', '1202555XXXX', '+1202555####'])('in the US, %j is a range at home', (file) => {
  expect(read(file).entries).toMatchObject([{ numbers: ['+1202555*'] }]);
});

test('a bare list gives entries with no name, and reports the rest', () => {
  const { entries, skipped } = contentsOf('Spam\n"202 555 0143",\n\n2025550144,+44 20 7946 0000\n1,20256E+10\n');
  expect(entries).toEqual([entry(null), entry(null, [OTHER, LONDON])]);
  expect(skipped.map(({ line, value }) => [line, value])).toEqual([
    [1, 'Spam'],
    [5, '1,20256E+10'],
  ]);
});

test("a spreadsheet's thousands separators make no short codes", () => {
  for (const file of ['"2,025,550,143"', '"2,025,550,143",spam', '2,025,550,143', 'Phone,Note\n"2,025,550,143.00",x'])
    expect(read(file), file).toMatchObject({ entries: [{ numbers: ['+12025550143'] }], skipped: [] });
  expect(read('202,555,0143\n2025550144')).toMatchObject({
    entries: [{ numbers: ['+12025550144'] }],
    skipped: [{ line: 1, value: '202,555,0143' }],
  });
});

test.each(['US', 'DE', 'FR', 'ES', 'IT', 'GB', null])('in %s an IP address is no number', (region) => {
  const addresses = ['192.0.2.19', '203.0.113.250', '198.51.100.23:443', '192.168.10.25', '10.20.30.0/24'];
  const { entries, skipped } = read([...addresses, `${addresses[0]} is rate limited`, CALLER].join('\n'), region);
  expect([entries, skipped.map(({ line }) => line)]).toEqual([[entry(null)], [1, 2, 3, 4, 5, 6]]);
});

test.each([
  ['ES', '91.123.45.67', '+34911234567'],
  ['DK', '32.12.34.56', '+4532123456'],
  ['BE', '02.123.45.67', '+3221234567'],
  ['US', '1.202.555.0143', CALLER],
])('in %s, %s is a number all the same', (region, text, number) => {
  expect(read(text, region).entries).toEqual([entry(null, [number])]);
});
