import { expect, test } from 'vitest';
import { FAILED, seen } from '../../support/callers.js';
import { CALLER } from '../../support/client.js';

test.each([
  ['<sip:pbx>', null],
  ['<sip:pbx-2:5060;transport=tcp>', null],
  ['<sip:[2001:db8::1]>', null],
  ['"Gate" <sips:[::1]:5061>;tag=1', null],
  ['<sip:192.0.2.1?subject=x>', null],
  ['<sip:pbx.example.>', null],
  [`<sip:${CALLER}>`, CALLER],
  ['<sip:2001>', '2001'],
  ['<sip:pbx@[2001:db8::1]>', 'pbx@[2001:db8::1]'],
])('the caller of %s is %s', (from, number) => expect(seen({ from }).caller.number).toBe(number));

test.each([
  ['quoted', `"${'é'.repeat(3_000)}"`],
  ['not quoted', 'Bob '.repeat(1_000)],
  ['full of escapes', `"${'\\"'.repeat(2_000)}"`],
  ['full of addresses', `"${'<sip:2001@x>, '.repeat(300)}"`],
])('a very long name that is %s hides no address', (_, name) => {
  const expected = { verification: 'failed', caller: { number: CALLER } };
  const address = `${name} <sip:${CALLER}@x${FAILED}>`;
  expect(seen({ from: address })).toMatchObject(expected);
  expect(seen({ assertedIdentity: `${name} <sip:ann@ims.example>, ${address}` })).toMatchObject(expected);
});
