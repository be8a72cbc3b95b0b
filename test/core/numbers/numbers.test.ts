import * as fc from 'fast-check';
import { getCountries, getExampleNumber } from 'libphonenumber-js/max';
import examples from 'libphonenumber-js/mobile/examples';
import { expect, test } from 'vitest';
import { InputError, Phone } from '../../../src/index.js';
import { storedOn } from '../../support/callers.js';
import { CALLER, US } from '../../support/client.js';

const callerOf = (from, region = 'US') => new Phone({ region }).advertise({ from }).caller;

test.each([
  '(202) 555-0143',
  '1-202-555-0143',
  '202.555.0143 ext. 12',
  '+1 202 555 0143 x7',
  '2025550143,,12',
  '011 1 202 555 0143',
  '＋１２０２５５５０１４３',
  '٢٠٢٥٥٥٠١٤٣',
  '२०२५५५०१४३',
  '\u202a+1 (202) 555\u20110143\u202c',
  ' 12025550143',
  '%2B12025550143',
  12025550143,
  'tel:+1-202-555-0143;ext=4',
  'tel:555-0143;phone-context=+1-202',
  'SIP:%2B12025550143@carrier.example;user=phone',
  'sips:2025550143;npdi@[2001:db8::1]:5061',
  '"A <b>" <sip: 12025550143@carrier.example>;tag=1',
  'Anonymous <sip:+12025550143@x>',
])('%j is the same caller', (from) => {
  expect(callerOf(from)).toMatchObject({ number: CALLER, anonymous: false });
});

test.each([
  ['GB', '020 7946 0000', '+442079460000'],
  ['GB', '+44 (0)20 7946 0000', '+442079460000'],
  ['GB', '+4402079460000', '+442079460000'],
  ['GB', '12025550143', CALLER],
  ['GB', '001 202 555 0143', CALLER],
  ['GB', '447700900123', '+447700900123'],
  ['US', '442079460000', '+442079460000'],
  [null, ' 4722345678', '+4722345678'],
  ['US', ' 6467891234', '+16467891234'],
  ['US', '44 20 7946 0000', '+442079460000'],
  ['US', '312 555 01433', '312 555 01433'],
  ['US', '202-555-0146/47', '202-555-0146/47'],
  ['US', '1,2025550143', '1,2025550143'],
  ['US', '#31#2025550143', CALLER],
  ['US', '5555551121', '+15555551121'],
  ['DE', '442079460000', '+442079460000'],
  ['DE', '030/1234567', '+49301234567'],
  ['DE', '15123456789', '+4915123456789'],
  ['IT', '06 1234 5678', '+390612345678'],
  ['GB', '112', '112'],
  ['DE', '2001', '2001'],
  ['US', '0143', '0143'],
  ['US', '*97', '*97'],
  ['AD', '712345', '+376712345'],
  ['US', 'sip:Bob@PBX.example:5060;transport=tcp', 'Bob@pbx.example'],
  [null, '12025550143', CALLER],
  [null, '(202) 555-0143', '(202) 555-0143'],
  ['US', 'call me', 'call me'],
])('in %s, %j is %s', (region, from, number) => {
  expect(callerOf(from, region)).toMatchObject({ number, anonymous: false });
});

test('a call is never refused for its caller ID, and a number read twice stays the same', async () => {
  const phone = new Phone(US);
  const pieces = fc.constantFrom(
    'sip:',
    'tel:',
    '+',
    '1',
    '202',
    '555',
    '0143',
    '44',
    '@',
    'x',
    ';',
    '%',
    '<',
    '>',
    '"',
    '\\',
    ' ',
    '\0',
    '\ud800',
  );
  await fc.assert(
    fc.property(fc.string({ unit: pieces }), (from) => {
      const { number } = phone.preview({ from }).caller;
      if (/^\+\d+$/.test(number)) expect(phone.preview({ from: number }).caller.number).toBe(number);
      expect(number ?? '').not.toMatch(/[\p{Cc}\p{Cs}]/u);
    }),
    { seed: 7, numRuns: 2_000 },
  );
});

test('in every region, a number in any spelling is read as itself or refused', async () => {
  const regions = getCountries().filter((region) => getExampleNumber(region, examples));
  let read = 0;
  for (const region of regions) {
    const example = getExampleNumber(region, examples);
    for (const ending of await fc.sample(fc.stringMatching(/^\d\d$/), { seed: 13, numRuns: 2 })) {
      const vary = (text) => text.replace(/\d(\D?)\d$/, `${ending[0]}$1${ending[1]}`);
      const [number, national, international] = [
        example.number,
        example.formatNational(),
        example.formatInternational(),
      ].map(vary);
      const local = international
        .split(' ')
        .slice(region === 'AR' ? 3 : 2)
        .join(' ');
      for (const settings of [{ region }, { region, number: example.number }]) {
        expect(
          [national, international].map((text) => storedOn(settings, text)),
          region,
        ).toEqual([number, number]);
        // Where the rest is a whole number as the region writes it, that is what was written.
        if (local === '' || ['JO', 'LA', 'NU', 'SB', 'SO'].includes(region)) continue;
        try {
          const result = storedOn(settings, local);
          expect([number, number.replace('+549', '+54'), local.replace(/\D/g, '')], `${region} ${local}`).toContain(
            result,
          );
          if (result === number) read++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }
    }
  }
  expect([regions.length > 240, read > 10]).toEqual([true, true]);
});
