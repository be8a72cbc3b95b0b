import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { rejecting, rejects } from '../../support/callers.js';

test.each([
  ['DE', { patterns: ['00*'] }],
  ['DE', { patterns: ['00??*'] }],
  ['DE', { patterns: ['004*'] }],
  ['DE', { prefixes: ['004'] }],
  ['US', { patterns: ['011*'] }],
  ['AU', { patterns: ['0011*'] }],
  ['JP', { patterns: ['010*'] }],
])('in %s, %j would also fit callers at home, and is refused with advice', (region, matcher) => {
  expect(() => rejecting(region, matcher)).toThrow(/from abroad.*"unless"/);
});

test('the advice for calls from abroad works as it is written', () => {
  let advice = '';
  try {
    rejecting('DE', { patterns: ['00*'] });
  } catch (error) {
    advice = /"when".*\]/.exec(error.message)[0];
  }
  const phone = new Phone({ region: 'DE', strategies: [JSON.parse(`{"strategy": "reject", ${advice}}`)] });
  expect([rejects(phone, '030 5550143'), rejects(phone, '0044 20 7946 0123')]).toEqual([false, true]);
});

test.each([
  ['FR', '3???', ['3922', 'sip:3922@pbx'], ['392', '39221', '0339220000', '+3922']],
  ['FR', '116???', ['116117'], ['0116117000']],
  ['DE', '118??', ['11833'], ['030 11833']],
  ['LU', '2???', ['2345'], ['23456']],
  [null, '???', ['112'], ['bob', '*97']],
])('in %s, the short pattern %j fits short codes', (region, pattern, fitting, others) => {
  const phone = rejecting(region, { patterns: [pattern] });
  expect([...fitting, ...others].filter((from) => rejects(phone, from))).toEqual(fitting);
});

test.each([
  ['US', '(202) 555-01??', '+120255501??'],
  ['US', '1-???-555*', '+1???555*'],
  ['US', '*0143', '*0143'],
  ['US', '011 44*', '+44*'],
  ['DE', '0?00*', '+49?00*'],
  [null, '00*', '+*'],
  ['DE', '0033*', '+33*'],
  [null, '2??', '2??'],
  ['FR', '01 62*', '+33162*'],
  ['IT', '0*', '+390*'],
  [null, '+4?*', '+4?*'],
])('in %s the pattern %j is stored as %j', (region, pattern, stored) => {
  const phone = rejecting(region, { patterns: [pattern] });
  expect(phone.configure(phone.toJSON()).strategies[0].when[0].patterns).toEqual([stored]);
});
