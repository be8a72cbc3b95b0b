import { expect, test } from 'vitest';
import { Phone, strategies } from '../../../src/index.js';
import { CALLER } from '../../support/client.js';

const [PASSED, FAILED] = [';verstat=TN-Validation-Passed', ';verstat=TN-Validation-Failed'];

/** The call as a strategy sees it. */
function seen(call) {
  let incoming: unknown;
  const spy = {
    name: 'spy',
    description: '',
    advertise(context) {
      incoming = context.call;
      return context.proceed();
    },
  };
  new Phone({ strategies: ['spy'] }, { strategies: { ...strategies, spy } }).advertise(call);
  return incoming;
}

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
  [{ diversion: '"A, <b>" <sip:a@x>;counter=2, <sip:b@x>' }, 3],
  [{ historyInfo: '<sip:a@x>;index=1, <sip:a@y>;index=1.1;rc=1, <sip:b@x;cause=302>;index=1.2;mp=1' }, 1],
  [{ diversions: 1, diversion: '<sip:a@x>', historyInfo: '<sip:a@x>, <sip:b@x>, <sip:c@x>' }, 2],
])('%j has been diverted %i times', (call, diversions) => expect(seen(call).diversions).toBe(diversions));
