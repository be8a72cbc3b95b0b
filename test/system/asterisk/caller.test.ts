// Rules see the caller whom the phone would show, and the phone shows the address book's name.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ADDRESSES, endpoint, startLab } from '../../support/asterisk/lab.js';
import { refuses } from '../../support/asterisk/scenarios.js';
import { CALLER } from '../../support/client.js';

const MUM = '+12025550177';
const ACCOUNT = '"Trunk" <sip:account@carrier.example>';
const VERIFIED = `"Bob" <sip:9${CALLER.slice(2)};verstat=TN-Validation-Passed@carrier.example>`;
const party = (privacy = 'off') => `Remote-Party-ID: "Mum" <sip:${MUM}@carrier.example>;privacy=${privacy};screen=yes`;

const changing = (number, ...sets) =>
  `exten => ${number},1,NoOp()\n${sets.map((set) => ` same => n,Set(${set})\n`).join('')} same => n,Goto(phones,101,1)`;
const EXTENSIONS = `[from-outside](+)
${changing(301, 'CALLERID(num)=\x24{CALLERID(num):1}')}
${changing(302, 'CALLERID(name)=Sales')}
${changing(303, 'CALLERID(pres)=prohib')}
${changing(304, 'CALLERID(pres)=unavailable')}
${changing(305, 'CALLERID(name-pres)=prohib')}
exten => +12025550100,1,Dial(Local/101@phones)`;
const PJSIP =
  endpoint('believed', ADDRESSES.believed, 'trust_id_inbound=yes') +
  endpoint('study', ADDRESSES.study, 'callerid=Study <105>');

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ extensions: EXTENSIONS, pjsip: PJSIP });
});
afterAll(() => lab?.stop());

async function ring(number, options?) {
  const phone = await lab.phone('101');
  const { invites, problems } = await lab.call(number, options);
  expect(problems).toEqual([]);
  return { decision: (await phone.calls())[0], shown: invites[101][0].all('From')[0] };
}

test.each([
  ["the dialplan's number", '301', { from: VERIFIED }, [CALLER, 'Bob', 'passed']],
  ["the dialplan's name", '302', {}, [CALLER, 'Sales', 'none']],
  [
    'a Remote-Party-ID that Asterisk believes',
    '101',
    { as: 'believed', from: ACCOUNT, headers: [party()] },
    [MUM, 'Mum', 'none'],
  ],
  ['no Remote-Party-ID that it does not', '101', { as: 'stranger', headers: [party('full')] }, [CALLER, 'Bob', 'none']],
  ["an endpoint's fixed caller", '101', { as: 'study', from: `"Mum" <sip:${MUM}@x>` }, ['105', 'Study', 'none']],
  ['a SIP address with its host', '101', { from: '<sip:bob@pbx.example>' }, ['bob@pbx.example', null, 'none']],
  [
    'an asserted number where From has none',
    '101',
    { from: '<sip:carrier.example>', headers: [`P-Asserted-Identity: <tel:${MUM}>`] },
    [MUM, null, 'none'],
  ],
])('rules see %s', async (_, number, options, expected) => {
  const { caller, verification } = (await ring(number, options)).decision;
  expect([caller.number, caller.name, verification]).toEqual(expected);
});

test.each([
  ['the dialplan', '303', {}],
  ['the dialplan, as unavailable', '304', {}],
  ['the dialplan, by name', '305', {}],
  ['a trunk that Asterisk believes', '101', { as: 'believed', headers: [party('full')] }],
  ["a trusted carrier's Remote-Party-ID", '101', { headers: [party('full')] }],
])('a caller whom %s withholds is anonymous on the phone and in history', async (_, number, options) => {
  const { decision, shown } = await ring(number, options);
  expect([decision.caller, shown]).toEqual([
    expect.objectContaining({ anonymous: true, name: null }),
    expect.stringMatching(/^"Anonymous" <sip:anonymous@/),
  ]);
});

test('a call through a Local channel has the number that was dialled', async () => {
  expect((await ring('+12025550100')).decision).toMatchObject({ to: '+12025550100', caller: { number: CALLER } });
});

test("the phone shows the address book's name, which goes to no mobile and with no withheld call", async () => {
  const { path } = await lab.phone('101', [{ strategy: 'no-answer', options: { to: '+12025550199' } }]);
  await lab.api.ok('PUT', `${path}/contacts/bob`, { name: 'Zoë "Z" :) \x24{EXTEN}, Jr.', numbers: [CALLER] });
  const nameIn = ([invite]) => /^"(.*)" </.exec(invite.all('From')[0])[1];
  const { invites, problems } = await lab.call('101', { sides: { 101: refuses('486 Busy Here') } });
  expect([nameIn(invites[101]), nameIn(invites.trunk), problems]).toEqual(["Zoë 'Z' :) \x24{EXTEN}, Jr.", 'Bob', []]);
  expect(nameIn((await lab.call('303')).invites[101])).toBe('Anonymous');
});
