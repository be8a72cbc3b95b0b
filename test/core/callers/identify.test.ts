import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { FAILED, PASSED, rejecting, seen } from '../../support/callers.js';
import { CALLER } from '../../support/client.js';

const callerOf = (from, region = 'US') => new Phone({ region }).advertise({ from }).caller;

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

test.each([
  [`sip:${CALLER}${FAILED}@x`, 'failed'],
  [`<sip:${CALLER}@x${FAILED}>`, 'failed'],
  [`Bob <tel:${CALLER}>;tag=1${FAILED}`, 'failed'],
  [`"${PASSED}" <sip:${CALLER}@x>`, 'none'],
  [`Bob${PASSED} <sip:${CALLER}@x>`, 'none'],
  [`"<sip:1@x${PASSED}>" Jr <sip:${CALLER}${FAILED}@x>`, 'failed'],
  [`"\\" <sip:1@x${PASSED}>" <sip:${CALLER}@x>`, 'none'],
  [`<sip:${CALLER}@x>;note="${PASSED}"`, 'none'],
])('%s is verified as %s', (from, verification) => {
  expect(seen({ from })).toMatchObject({ verification, caller: { number: CALLER } });
});

test.each([
  [`"Lee, Ann" <sip:ann@ims.example>, <tel:${CALLER}${FAILED}>`, CALLER, 'Lee, Ann', 'failed'],
  [`tel:${CALLER}, sip:ann@ims.example`, CALLER, 'Trunk', 'passed'],
  ['<sip:ann@ims.example;verstat=No-TN-Validation>', '2001', 'Trunk', 'none'],
  ['"Ann" <sip:anonymous@anonymous.invalid>', '2001', 'Ann', 'passed'],
  ['<null>', '2001', 'Trunk', 'passed'],
])('the asserted identity %s wins, and From fills in', (assertedIdentity, number, name, verification) => {
  expect(seen({ from: `"Trunk" <sip:2001@x${PASSED}>`, assertedIdentity })).toMatchObject({
    verification,
    caller: { number, name },
  });
});

test.each([
  ['id', true],
  ['header;critical', true],
  ['session, USER', true],
  ['none', false],
  ['history', false],
])('Privacy: %s', (privacy, hides) => {
  const call = seen({
    from: `"Bob" <tel:${CALLER}>`,
    name: 'Bob',
    assertedIdentity: `"Bob" <tel:${CALLER}${FAILED}>`,
    privacy,
  });
  expect([call.caller.anonymous, /Bob|555/.test(JSON.stringify(call)), call.verification]).toEqual([
    hides,
    !hides,
    'failed',
  ]);
});

test.each([
  [{ from: CALLER, name: CALLER }, null],
  [{ from: CALLER, name: '(202) 555-0143' }, null],
  [{ from: CALLER, name: '555-0143' }, null],
  [{ from: `"12025550143" <sip:${CALLER}@carrier>` }, null],
  [{ from: '"2001" <sip:2001@pbx>' }, null],
  [{ from: '"bob@pbx" <sip:bob@pbx>' }, null],
  [{ from: `"Bob" <sip:${CALLER}@carrier>`, assertedIdentity: `"2025550143" <tel:${CALLER}>` }, 'Bob'],
  [{ from: '"bob" <sip:bob@pbx>' }, 'bob'],
  [{ from: CALLER, name: '202 555 0199' }, '202 555 0199'],
  [{ from: CALLER, name: 'Studio 143' }, 'Studio 143'],
])('the name in %j is %j', (call, name) => {
  const { action, caller } = rejecting('US', { names: [''] }).preview(call);
  expect([caller.name, action]).toEqual([name, name === null ? 'reject' : 'ring']);
});
