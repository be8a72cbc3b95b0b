import * as fc from 'fast-check';
import { getCountries, getCountryCallingCode, parsePhoneNumberFromString } from 'libphonenumber-js/max';
import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';

test('the shortcut for callers in E.164 agrees with the parser, in every country', async () => {
  const phone = new Phone();
  const national = fc.tuple(
    fc.constantFrom('', '', '0', '00', '1', '8', '06', '9', '15'),
    fc.stringMatching(/^\d{6,11}$/),
  );
  await fc.assert(
    fc.property(fc.constantFrom(...getCountries()), national, (country, parts) => {
      const from = `+${getCountryCallingCode(country)}${parts.join('')}`;
      const { number } = phone.preview({ from }).caller;
      // With a space in it, the same number takes the long way.
      expect(number).toBe(phone.preview({ from: from.replace('+', '+ ') }).caller.number.replace(' ', ''));
      const parsed = parsePhoneNumberFromString(from);
      if (parsed?.isValid()) expect(number).toBe(parsed.number);
    }),
    { seed: 164, numRuns: 20_000 },
  );
});
