import { expect, test } from 'vitest';
import { Phone } from '../../src/index.js';
import { asShown } from '../../src/sip/shown-caller.js';
import { appWithRules } from '../support/apps.js';
import { ALICE, CALLER, US } from '../support/client.js';

const MUM = '+12025550177';
const BOB = { from: `"Bob \\"B\\"" <sip:${CALLER};verstat=TN-Validation-Passed@carrier.example>;tag=1` };
const ACCOUNT = {
  from: '"Trunk" <sip:account@carrier.example>',
  assertedIdentity: `"Mum" <sip:${MUM}@carrier.example>`,
};

test.each([
  ['nothing has changed', BOB, CALLER, 'Bob \\"B\\"', [CALLER, 'Bob "B"', 'passed']],
  ['nothing has changed, so an asserted identity wins', ACCOUNT, 'account', 'Trunk', [MUM, 'Mum', 'none']],
  ['a SIP address keeps its host', { from: '<sip:bob@pbx.example>' }, 'bob', '', ['bob@pbx.example', null, 'none']],
  [
    'a local number keeps its context',
    { from: '<tel:5550143;phone-context=+1202>' },
    '5550143',
    '',
    [CALLER, null, 'none'],
  ],
  ['the number is corrected', BOB, '2025550177', 'Bob \\"B\\"', [MUM, 'Bob "B"', 'passed']],
  ['the number is corrected, past an asserted identity', ACCOUNT, '2025550143', '', [CALLER, null, 'none']],
  ['the number is taken away', BOB, '', '', [null, null, 'passed']],
  ['only the name has changed', BOB, CALLER, 'Sales', [CALLER, 'Sales', 'passed']],
  ['only the name has changed, over an asserted one', ACCOUNT, 'account', 'Sales', [MUM, 'Sales', 'none']],
  [
    'the asserted identity is believed',
    { ...ACCOUNT, assertedIdentity: '<sip:mum@home.example>' },
    'mum',
    '',
    ['mum@home.example', null, 'none'],
  ],
  ['an endpoint has a fixed caller', { ...BOB, verification: 'none' }, '105', '', ['105', null, 'none']],
  [
    'its From hides that number in a name',
    { from: `"<sip:105@x>" <sip:${MUM}@x>` },
    '105',
    'Study',
    ['105', 'Study', 'none'],
  ],
  ['or in a parameter', { from: `<sip:${MUM}@x>;a="<sip:105@x>"` }, '105', '', ['105', null, 'none']],
  ['or lengthens it with a context', { from: '<sip:177;phone-context=+12025550@x>' }, '177', '', ['177', null, 'none']],
  ['the call has no headers', {}, CALLER, 'Bob', [CALLER, 'Bob', 'none']],
])('rules see what the phone shows if %s', (_, call, shownNumber, shownName, expected) => {
  const { caller, verification } = new Phone(US).preview(asShown({ ...call, shownNumber, shownName }));
  expect([caller.number, caller.name, verification]).toEqual(expected);
});

test('in a form, an empty number makes the caller anonymous', async () => {
  const api = await appWithRules([{ strategy: 'reject', when: [{ anonymous: true }] }]);
  expect((await api.ok('POST', `${ALICE}/sip`, `from=${CALLER}&shownNumber=`)).status).toBe(603);
});
