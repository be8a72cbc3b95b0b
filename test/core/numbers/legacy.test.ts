import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { HEIDELBERG, rejecting } from '../../support/callers.js';

test('an entry that 0.2.0 stored with its trunk prefix inside still matches', () => {
  const state = JSON.parse(rejecting('CH', { anonymous: true }).state);
  state.strategies[0].when = [{ numbers: ['+41044555014312'] }];
  const phone = Phone.restore('a', 1, JSON.stringify(state));
  expect(phone.preview({ from: '044555014312' })).toMatchObject({
    action: 'reject',
    caller: { number: '+4144555014312' },
  });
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
