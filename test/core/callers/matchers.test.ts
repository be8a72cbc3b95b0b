import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileWildcard } from '../../../src/core/callers/wildcards.js';
import { Phone } from '../../../src/index.js';
import { CALLER } from '../../support/client.js';
import { testClock } from '../../support/clock.js';

const rejecting = (matcher, region = 'US', options?) =>
  new Phone({ region, strategies: [{ strategy: 'reject', when: [matcher] }] }, options);

test.each([
  ['US', '(202) 555-01??', '+120255501??'],
  ['US', '1-???-555*', '+1???555*'],
  ['US', '*0143', '+1*0143'],
  ['US', '011 44*', '+44*'],
  ['DE', '0?00*', '+49?00*'],
  [null, '00*', '+*'],
  ['DE', '0033*', '+33*'],
  [null, '2??', '2??'],
  ['FR', '01 62*', '+33162*'],
  ['IT', '0*', '+390*'],
  [null, '+4?*', '+4?*'],
])('in %s the pattern %j is stored as %j', (region, pattern, stored) => {
  const phone = rejecting({ patterns: [pattern] }, region);
  expect(phone.configure(phone.toJSON()).strategies[0].when[0].patterns).toEqual([stored]);
});

test.each([
  [{ patterns: ['202555XXXX'] }, 'US', /\? for one digit/],
  [{ patterns: ['555-01??'] }, 'US', /area code/],
  [{ patterns: ['202*'] }, null, /no region/],
  [{ repeat: { count: 11 } }, 'US', /10/],
  [{ names: Array(251).fill('a') }, 'US', /250/],
])('%j is refused', (matcher, region, cause) => expect(() => rejecting(matcher, region)).toThrow(cause));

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
  expect([yes, no].map((call) => call && rejecting(matcher).preview(call).action)).toEqual([yes && 'reject', 'ring']);
});

test('wildcards agree with the regular expression that they stand for', () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
  fc.assert(
    fc.property(text('a', '😀', '?', '*'), text('a', '😀', '?', '*'), (pattern, name) => {
      const model = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'u');
      expect(compileWildcard(pattern)(name)).toBe(model.test(name));
    }),
    { seed: 13, numRuns: 3_000 },
  );
  for (let length = 25; length < 100; length++) {
    const fits = compileWildcard(`${'*a'.repeat(length)}?b`);
    expect([`${'a'.repeat(length)}xb`, `${'a'.repeat(length)}b`, 'a'.repeat(256)].map(fits)).toEqual([
      true,
      false,
      false,
    ]);
  }
});

test('a count of repeats is of other calls, each once, and the forecast sees them age', () => {
  const clock = testClock();
  const phone = rejecting({ repeat: { count: 2 } }, 'US', { clock });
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

test('a matcher sees every group of a number that very many entries share', () => {
  const contacts = Array.from({ length: 12_000 }, (_, n) => ({ numbers: [CALLER], groups: [`G${n}`] }));
  const { action, caller } = rejecting({ groups: ['g11999'] }, 'US', { contacts }).preview({ from: CALLER });
  expect([action, caller.groups.length]).toEqual(['reject', 10_000]);
});
