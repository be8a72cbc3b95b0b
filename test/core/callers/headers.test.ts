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

const history = (...indexes) => indexes.map((index, n) => `<sip:u${n}@x>;index=${index}`).join();

test.each([
  [{ diversion: '"A, <b>" <sip:a@x>;counter=2, <sip:b@x>' }, 3],
  [{ historyInfo: '<sip:a@x>;index=1, <sip:a@y>;index=1.1;rc=1, <sip:b@x;cause=302>;index=1.2;mp=1' }, 1],
  [{ diversions: 1, diversion: '<sip:a@x>', historyInfo: '<sip:a@x>, <sip:b@x>, <sip:c@x>' }, 2],
  [{ historyInfo: history('1', '1.1', '1.2', '1.3', '1.4', '1.5') }, 1],
  [{ historyInfo: history('1', '1.1', '1.1.1', '1.1.1.1', '1.10', '1.10.1') }, 2],
  [{ historyInfo: history('1', '1.1;mp=1', '1.2;mp=1.1', '1.3;mp=1.2') }, 3],
  [{ historyInfo: history('1', '1.1;rc=1', '1.2;mp=1', '1.2.1;rc=1.2', '1.3;mp=1.2', '1.3.1;rc=1.3') }, 2],
  [{ historyInfo: history('1') }, 0],
])('%j has been diverted %i times', (call, diversions) => expect(seen(call).diversions).toBe(diversions));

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
