import fc from 'fast-check';
import { getCountries, getCountryCallingCode, parsePhoneNumberFromString } from 'libphonenumber-js/max';
import { describe, expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { CALLER, US } from '../../support/client.js';
import { testClock } from '../../support/clock.js';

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

test.each([
  undefined,
  null,
  '',
  ' ',
  '<null>',
  '"Anonymous" <sip:192.0.2.14:5060>',
  '0000000000',
  '+000',
  'sip:anonymous@anonymous.invalid',
  '"Private" <sip:Restricted@x>',
  'UNAVAILABLE',
  'Unknown',
  'private',
  'blocked',
  'withheld',
  '266696687',
  '+266696687',
  ' 7378742833',
  '+86282452253',
  '2562533',
  '8656696',
])('%j is anonymous', (from) => {
  expect(callerOf(from)).toMatchObject({ number: null, anonymous: true });
});

test('a call is never refused for its caller ID, and a number read twice stays the same', () => {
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
  fc.assert(
    fc.property(fc.string({ unit: pieces }), (from) => {
      const { number } = phone.preview({ from }).caller;
      if (/^\+\d+$/.test(number)) expect(phone.preview({ from: number }).caller.number).toBe(number);
      expect(number ?? '').not.toMatch(/[\p{Cc}\p{Cs}]/u);
    }),
    { seed: 7, numRuns: 2_000 },
  );
});

test('the shortcut for callers in E.164 agrees with the parser, in every country', () => {
  const phone = new Phone();
  const national = fc.tuple(
    fc.constantFrom('', '', '0', '00', '1', '8', '06', '9', '15'),
    fc.stringMatching(/^\d{6,11}$/),
  );
  fc.assert(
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

test('the region follows the number until one is given', () => {
  const phone = new Phone({ number: '+447700900123' });
  expect(phone.configure(phone.toJSON())).toMatchObject({ revision: 1, info: { region: 'GB' } });
  expect(phone.configure({ number: CALLER }).info.region).toBe('US');
  expect(phone.configure({ region: 'CA' }).configure({ number: null }).info.region).toBe('CA');
});

describe('matchers', () => {
  const contacts = [
    { name: 'Mum', numbers: ['+1 202 555 0177', '+1 202 555 0178'], groups: ['Family'] },
    { numbers: ['+1 202 555 0177', '+1 202 555 0166'], groups: ['Listed'] },
  ];
  function setUp(matcher, region = 'US') {
    const clock = testClock();
    const phone = new Phone({ region, strategies: [{ strategy: 'reject', when: [matcher] }] }, { clock, contacts });
    return {
      clock,
      phone,
      matches: (call) => phone.advertise(typeof call === 'string' ? { from: call } : call).action === 'reject',
    };
  }

  test.each([
    [{ numbers: ['202-555-0143'] }, 'tel:+12025550143', '+13012025550143'],
    [{ numbers: ['0143'] }, '0143', CALLER],
    [{ prefixes: ['+1 900'] }, '900 555 0100', '+12025551900'],
    [{ prefixes: ['1-900', '011 44 20'] }, '+442079460000', '1900'],
    [{ prefixes: ['+44 (0)20'] }, '+442079460000', CALLER],
    [{ prefixes: ['0044'] }, '00442079460000', CALLER],
    [{ groups: ['FAMILY'] }, '2025550178', '2025550166'],
    [{ groups: ['listed'], contact: true }, '2025550177', '2025550166'],
    [{ anonymous: true }, 'Withheld', 'call me'],
    [{ verification: ['failed'] }, { verification: 'TN-Validation-Failed' }, { verification: 'passed' }],
    [
      { verification: ['none'] },
      { verification: 'No-TN-Validation' },
      '<sip:2025550143;verstat=TN-Validation-Passed@x>',
    ],
  ])('%j matches %j and not %j', (matcher, yes, no) => {
    expect([yes, no].map(setUp(matcher).matches)).toEqual([true, false]);
  });

  test('a national prefix is read by its region, and refused where that is ambiguous', () => {
    expect(setUp({ prefixes: ['0900', '800'] }, 'GB').phone.strategies[0].when[0].prefixes).toEqual([
      '+44900',
      '+44800',
    ]);
    // In Italy the zero is a part of the number.
    expect(setUp({ prefixes: ['(0)2'] }, 'IT').phone.strategies[0].when[0].prefixes).toEqual(['+3902']);
    expect(() => setUp({ prefixes: ['812'] }, 'RU')).toThrow(/Start with \+/);
  });

  test("the book's name wins over the network's, and an entry with no name is no contact", () => {
    const { phone } = setUp({ contact: true });
    expect(phone.advertise({ from: '2025550177', name: 'WIRELESS' }).caller).toMatchObject({
      name: 'Mum',
      groups: ['Family', 'Listed'],
    });
    expect(phone.advertise({ from: '2025550166', name: 'Bank' }).caller).toMatchObject({
      name: 'Bank',
      contact: false,
    });
  });

  test.each([
    ['two spellings of a number', CALLER, '(202) 555-0143', true],
    ['two numbers of a contact', '2025550177', '2025550178', true],
    ['two numbers of a bare list', '2025550177', '2025550166', false],
    ['two hidden callers', 'anonymous', 'anonymous', false],
    ['two callers with a label for a number', 'WIRELESS CALLER', 'WIRELESS CALLER', false],
    ['one call delivered twice', { from: CALLER, callId: 'a' }, { from: CALLER, callId: 'a' }, false],
  ])('repeat: %s', (_, first, second, isRepeat) => {
    expect([first, second].map(setUp({ repeat: {} }).matches)).toEqual([false, isRepeat]);
  });

  test.each([
    [59_999, false],
    [60_000, true],
    [300_000, true],
    [300_001, false],
  ])('a repeat after %i ms: %s', (gap, isRepeat) => {
    const { clock, matches } = setUp({ repeat: { minGapSeconds: 60, withinMinutes: 5 } });
    matches(CALLER);
    clock.set(new Date(clock() + gap).toISOString());
    expect(matches(CALLER)).toBe(isRepeat);
  });
});
