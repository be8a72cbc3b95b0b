import { expect, test } from 'vitest';
import { refuseBrokenFile } from '../../src/contacts/broken.js';
import { CALLER } from '../support/client.js';
import { entry, OTHER, read } from '../support/contact-files.js';

const printed = (key, value) => `${`/blacklist/${key}`.padEnd(50)}: ${value.padEnd(25)}\n`;

test.each([
  `${printed('2025550143', '1')}${printed('+12025550144', 'Loans, phone 3125550100')}2 results found.\n`,
  `pbx*CLI> database show blacklist\r\n/blacklist/2025550143   : 1\r\n/blacklist/12025550144:\r\npbx*CLI> `,
  '# Test field?      |Date  |Comment\n2025550143?   010126   JUNK\n2025550144?\t++++++\tRoofing, again; 3125550100\n',
  '2025550143?        123125\n12025550144?       010126        Phone survey',
])('%j gives its numbers, and renews a list', (file) => {
  for (const nameless of [true, false]) {
    const contents = read(file, 'US', { nameless });
    expect(contents).toMatchObject({ entries: [entry(null, [CALLER]), entry(null, [OTHER])], skipped: [] });
    refuseBrokenFile(contents, 'replace-group');
  }
});

test('what such a list holds beside numbers is reported with its line, and does not stop a renewal', () => {
  const file = `${printed('2025550143', '1')}${printed('dest', 'app-blackhole,hangup,1')}WIRELESS CALLER?  010126  JUNK\n`;
  expect(read(file).skipped).toMatchObject([
    { line: 2, value: 'dest' },
    { line: 3, value: 'WIRELESS CALLER' },
  ]);
  expect(() => refuseBrokenFile(read(file), 'replace-group')).not.toThrow();
});

test('a range with question marks is still a range', () => {
  expect(read('202555???? # survey').entries).toEqual([entry(null, ['+1202555*'])]);
});
