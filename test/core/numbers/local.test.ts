import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { callerOn, HEIDELBERG, storedOn } from '../../support/callers.js';

test.each([
  [{ region: 'CA' }, '555-0143'],
  [{ region: 'DE' }, '555143'],
  [{ region: 'BR' }, '99999-0143'],
  [{ number: '+4915123456789' }, '23125001'],
  [{ number: '+18005550100' }, '555-0143'],
  [{ number: '+33123456789' }, '23 45 67 80'],
  [{ region: 'IT' }, '345 6789'],
])('on %j, %j is refused in settings and kept as sent in a call', (settings, local) => {
  expect(() => storedOn(settings, local)).toThrow(/area code/);
  expect(callerOn(settings, local).number).toBe(local);
});

test('an extension stays one, and so does a target that the PBX may take for one', () => {
  expect(['2001', '20015', '116117', '*97'].map((number) => storedOn(HEIDELBERG, number))).toEqual([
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
