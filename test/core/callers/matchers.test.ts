import { describe, expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { rejecting } from '../../support/callers.js';
import { CALLER } from '../../support/client.js';
import { testClock } from '../../support/clock.js';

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

test('a rule can ask which number was called, in any spelling, and whether the phone is busy', () => {
  const strategies = [
    { strategy: 'silent', when: [{ to: ['202 555 0101', 'sip:sales@pbx.example', '+525555550100'] }] },
    { strategy: 'discreet', when: [{ to: ['555 0100'], busy: true }] },
  ];
  const phone = new Phone({ number: '+12025550100', strategies });
  const calls = [
    { to: 2025550101 },
    { to: '"Sales" <sip:sales@pbx.example>' },
    { to: '+5215555550100' },
    { busy: true },
    { to: '', busy: true },
    {},
  ];
  expect(calls.map((call) => phone.preview(call).alert)).toEqual([
    ...Array(3).fill('silent'),
    'vibrator',
    'vibrator',
    'ringtone',
  ]);
  expect([{ to: '2025550101' }, { busy: true }, {}].map((call) => phone.forecast(call)[0].alert)).toEqual([
    'silent',
    'vibrator',
    'ringtone',
  ]);
  expect(new Phone().preview()).toMatchObject({ to: null, busy: false, verification: 'none' });
});

test.each([
  [{ patterns: ['202 555 01?3'] }, { from: CALLER }, { from: '+12025550144' }],
  [{ patterns: ['+1202555014'] }, undefined, { from: CALLER }],
  [{ patterns: ['+*'] }, { from: CALLER }, { from: 'sip:+bob@x' }],
  [{ patterns: ['+558399999????'] }, { from: '+558399990143' }, { from: '+558339990143' }],
  [{ prefixes: ['+54 11'] }, { from: '+5491155550143' }, { from: '+5493515550143' }],
  [{ prefixes: ['+549'] }, { from: '+5491155550143' }, { from: '+541155550143' }],
  [{ prefixes: ['+54911'] }, { from: '+5491155550143' }, { from: '+541143211234' }],
  [{ prefixes: ['+549115555'] }, { from: '+541155550143' }, { from: '+541143211234' }],
  [{ prefixes: ['+551198'] }, { from: '+551188123456' }, { from: '+5511998123456' }],
  [{ names: ['robo*'] }, { name: 'ROBOCALLER' }, { name: 'Mr Robot' }],
  [{ names: ['z?? .*'] }, { name: 'Zoe\u0308 .😀' }, { name: 'Zoë Müller' }],
  [{ names: [''] }, { from: CALLER }, { from: CALLER, name: 'Bob' }],
])('%j matches %j and not %j', (matcher, yes, no) => {
  expect([yes, no].map((call) => call && rejecting('US', matcher).preview(call).action)).toEqual([
    yes && 'reject',
    'ring',
  ]);
});

test('a count of repeats is of other calls, each once, and the forecast sees them age', () => {
  const clock = testClock();
  const phone = rejecting('US', { repeat: { count: 2 } }, { clock });
  const actions = ['a', 'a', 'b', 'b', 'c'].map((callId) => {
    clock.advance(1);
    return phone.advertise({ from: CALLER, callId }).action;
  });
  expect(actions).toEqual(['ring', 'ring', 'ring', 'ring', 'reject']);
  expect(phone.forecast({ from: CALLER })).toMatchObject([
    { action: 'reject', end: '2030-01-07T17:18:00.001Z' },
    { action: 'ring' },
  ]);
});
