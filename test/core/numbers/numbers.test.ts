import fc from 'fast-check';
import { getCountries, getExampleNumber } from 'libphonenumber-js/max';
import examples from 'libphonenumber-js/mobile/examples';
import { expect, test } from 'vitest';
import { InputError, Phone } from '../../../src/index.js';

const HEIDELBERG = { number: '+496221555100' };
const callerOf = (settings, from, contacts?) => new Phone(settings, { contacts }).preview({ from }).caller;
const stored = (settings, number) =>
  new Phone({ ...settings, strategies: [{ strategy: 'reject', when: [{ numbers: [number] }] }] }).strategies[0].when[0]
    .numbers[0];

test.each([
  [{ number: '+5583999990100' }, '99999-0143', '083999990143', '011999990143'],
  [{ number: '+558332220100' }, '9999-0143', '+5583999990143', '+5511999990143'],
  [HEIDELBERG, '06221 555143', '555143', '030 555143'],
  [{ number: '+12025550100' }, '555-0143', '+12025550143', '+12125550143'],
  [{ number: '+12025550100' }, '310-0143', '+12023100143', '+12123100143'],
  [{ number: '+442079460000' }, '7946 0143', '020 7946 0143', '0121 946 0143'],
  [{ number: '+5491155550100' }, '15 5555-0143', '+541155550143', '+543515550143'],
  [{ number: '+81312345600' }, '1234-5678', '03-1234-5678', '06-1234-5678'],
  [{ region: 'BR' }, '(83) 9999-0143', '+5583999990143', '+5583999990144'],
  [{ region: 'BR' }, '(83) 3222-0143', '+558332220143', '+5583932220143'],
  [{ region: 'AR' }, '11 5555-0143', '+5491155550143', '+5491155550144'],
  [{ region: 'AR' }, '011 15 5555-0143', '+541155550143', '+541155550144'],
  [{ region: 'MX' }, '55 5555 0143', '+5215555550143', '+5215555550144'],
  [{ region: 'MX' }, '044 55 5555 0143', '+52 1 55 5555 0143', '045 55 5555 0144'],
  [{ region: 'ES' }, '912 345 678 anexo 12', '+34912345678', '+34912345679'],
  [{ region: 'RU' }, '8 495 123-45-67 доб. 5', '+74951234567', '+74951234568'],
  [{ region: 'US' }, '202 555 0143 ~ 12', '202 555 0143 (ext. 9)', '202 555 0144 int 12'],
])(
  'on %j, %j is %j and not %j, to contacts, matchers, repeats and the forwarding guard',
  (settings, one, other, stranger) => {
    for (const [saved, from] of [
      [one, other],
      [other, one],
    ]) {
      const contacts = [{ name: 'C', numbers: [saved] }];
      expect([from, stranger].map((each) => callerOf(settings, each, contacts).contact)).toEqual([true, false]);
      for (const rule of [
        { strategy: 'reject', unless: [{ numbers: [saved] }] },
        { strategy: 'reject', unless: [{ repeat: {} }] },
        { strategy: 'forward', options: { to: saved } },
      ]) {
        const phone = new Phone({ ...settings, strategies: [rule] });
        phone.advertise({ from: saved });
        expect([from, stranger].map((each) => phone.preview({ from: each }).action)).toEqual(['ring', rule.strategy]);
      }
    }
  },
);

test.each([
  [{ region: 'CA' }, '555-0143'],
  [{ region: 'DE' }, '555143'],
  [{ region: 'BR' }, '99999-0143'],
  [{ number: '+4915123456789' }, '23125001'],
  [{ number: '+18005550100' }, '555-0143'],
  [{ number: '+33123456789' }, '23 45 67 80'],
  [{ region: 'IT' }, '345 6789'],
])('on %j, %j is refused in settings and kept as sent in a call', (settings, local) => {
  expect(() => stored(settings, local)).toThrow(/area code/);
  expect(callerOf(settings, local).number).toBe(local);
});

test('an extension stays one, and so does a target that the PBX may take for one', () => {
  expect(['2001', '20015', '116117', '*97'].map((number) => stored(HEIDELBERG, number))).toEqual([
    '2001',
    '20015',
    '116117',
    '*97',
  ]);
  const phone = new Phone({
    number: '+441632460100',
    strategies: [{ strategy: 'forward', options: { to: '460143' } }],
  });
  expect(phone.preview().target).toBe('460143');
});

test.each([
  [HEIDELBERG, '+49555143', '555143'],
  [{ number: '+441632460100' }, '460143', '460143'],
  [{ number: '+5583999990100' }, '+55999990143', '99999-0143'],
  [{ region: 'CA' }, '+15550143', '555-0143'],
  [{ number: '+12025550100' }, '5550143@pbx.example', 'sip:5550143@pbx.example'],
])('on %j, %s as 0.1.0 stored it still matches %j', (given, number, from) => {
  const state = JSON.parse(new Phone({ ...given, strategies: ['reject'] }).state);
  state.strategies[0].when = [{ numbers: [number] }];
  const phone = Phone.restore('a', 1, JSON.stringify(state));
  expect(phone.preview({ from }).action).toBe('reject');
  expect(phone.configure(phone.toJSON()).preview({ from }).action).toBe('reject');
});

test('in every region, a number in any spelling is read as itself or refused', () => {
  const regions = getCountries().filter((region) => getExampleNumber(region, examples));
  let read = 0;
  for (const region of regions) {
    const example = getExampleNumber(region, examples);
    for (const ending of fc.sample(fc.stringMatching(/^\d\d$/), { seed: 13, numRuns: 2 })) {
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
          [national, international].map((text) => stored(settings, text)),
          region,
        ).toEqual([number, number]);
        // Where the rest is a whole number as the region writes it, that is what was written.
        if (local === '' || ['JO', 'LA', 'NU', 'SB', 'SO'].includes(region)) continue;
        try {
          const result = stored(settings, local);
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

test.each([
  'Blocked Caller ID',
  'Private Number',
  'NO CALLER ID',
  'Number withheld',
  'Caller ID is unavailable',
  'OUT-OF-AREA',
  'sip:Unknown%20Caller@carrier.example',
  'Numéro masqué',
  'Rufnummer unterdrückt',
])('%j is withheld', (from) => expect(callerOf({}, from)).toMatchObject({ anonymous: true, number: null }));

test.each(['bob', 'sip:bob@pbx.example', 'sip:hidden@pbx.example', 'Private Bank', 'WIRELESS CALLER', 'caller'])(
  '%j is not withheld',
  (from) => {
    expect(callerOf({}, from).anonymous).toBe(false);
  },
);
