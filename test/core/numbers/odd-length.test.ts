import { getCountries, getExampleNumber } from 'libphonenumber-js/max';
import examples from 'libphonenumber-js/mobile/examples';
import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { rejecting, rejects } from '../../support/callers.js';

test.each([
  ['FR', '0162', ['016255014312', '+3316255014312', '003316255014312', '3316255014312', 'sip:016255014312@carrier']],
  ['FR', '0162', ['01625501', '+33 1 62 55 01', '+33 0 162 55 01 43 12']],
  ['CH', '044', ['044555014312', '+41044555014312', '044555014']],
  ['US', '900', ['1900555014312', '900555014312', '0111900555014312']],
  ['US', '+44', ['0114420794601431', ' 4420794601431']],
  ['GB', '0843', ['0843555014312']],
  ['IT', '02', ['02555014312345']],
  ['ES', '91', ['91555014312', '3491555014312']],
  ['RU', '+7495', ['84955550143123']],
])('in %s, a wrong number of digits does not slip past %j', (region, prefix, callers) => {
  for (const matcher of [{ prefixes: [prefix] }, { patterns: [`${prefix}*`] }])
    expect(callers.filter((from) => !rejects(rejecting(region, matcher), from))).toEqual([]);
  expect(callers.filter((from) => rejects(rejecting(region, { prefixes: ['+39999'] }), from))).toEqual([]);
});

test('in every region, a list can hold a caller with too many digits, and only that one', () => {
  const unmatched = new Set();
  for (const region of getCountries()) {
    const example = getExampleNumber(region, examples);
    if (!example) continue;
    const [national, international] = [example.formatNational(), example.number].map((text) => `${text}4312`);
    for (const listed of [national, international]) {
      const phone = rejecting(region, { groups: ['spam'] }, { contacts: [{ numbers: [listed], groups: ['spam'] }] });
      expect([rejects(phone, listed), rejects(phone, example.number)], `${region} ${listed}`).toEqual([true, false]);
      // Without a 0 in front, the longer digits may also make a foreign number.
      const other = listed === national ? international : national;
      if (/^\(?0/.test(national) && !rejects(phone, other)) unmatched.add(region);
    }
  }
  // Argentina writes a mobile with other digits at home than abroad.
  expect([...unmatched]).toEqual(['AR']);
});

test('too many digits are a typo in a named contact, a matcher and a target', () => {
  const typo = '01 62 55 01 431';
  for (const make of [
    () => new Phone({ region: 'FR' }, { contacts: [{ name: 'Mum', numbers: [typo] }] }),
    () => rejecting('FR', { numbers: [typo] }),
    () => new Phone({ region: 'FR', strategies: [{ strategy: 'forward', options: { to: typo } }] }),
  ])
    expect(make).toThrow(/too many digits/);
});
