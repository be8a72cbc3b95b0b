import { expect, test } from 'vitest';
import { CALLER } from '../support/client.js';
import { read } from '../support/contact-files.js';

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
