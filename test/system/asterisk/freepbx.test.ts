// Every snippet of docs/freepbx.md, in a small dialplan that does what FreePBX 16 was seen to do. It is not FreePBX.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ADDRESSES, endpoint, startLab } from '../../support/asterisk/lab.js';
import { isConnected, presses, ringsOut, runs } from '../../support/asterisk/scenarios.js';
import { VIBRATE } from '../../support/chain.js';
import { blocks, read } from '../../support/docs.js';
import { ROOT } from '../../support/process.js';

const PAGE = read('docs/freepbx.md');
const [GLOBALS, CUSTOM, ENDPOINTS] = blocks(PAGE, 'ini');
const [, TARGET] = /the target `(.*?)`/.exec(PAGE);

const FREEPBX = `[ext-did]
exten => _X.,1,Set(__FROM_DID=\${EXTEN})
 same => n,Set(__CALLINGNUMPRES_SV=\${CALLERID(num-pres)})
 same => n,Set(CALLERID(pres)=allowed_not_screened)
 same => n,Goto(customdests,dest-1,1)
[customdests]
exten => dest-1,1,Gosub(${TARGET})
 same => n,Goto(ext-group,600,1)
[ext-group]
exten => 600,1,NoOp($["\${CALLERID(name)}" != ""])
 same => n,Dial(PJSIP/101&Local/102@from-did-direct,20,trb(func-apply-sipheaders^s^1))
[from-did-direct]
exten => _1XX,1,Dial(PJSIP/\${EXTEN},20,b(func-apply-sipheaders^s^1))
[func-apply-sipheaders]
exten => s,1,ExecIf($["\${ALERT_INFO}" != "" & "\${CHANNEL(channeltype)}" = "PJSIP"]?Set(PJSIP_HEADER(add,Alert-Info)=\${ALERT_INFO}))
 same => n,Return()
[outbound-allroutes]
exten => _1NXXNXXXXXX,1,Goto(dialout-trunk,\${EXTEN},1)
exten => 933,1,Set(EMERGENCYROUTE=YES)
 same => n,Goto(dialout-trunk,\${EXTEN},1)
[dialout-trunk]
exten => _X.,1,Set(DIAL_NUMBER=\${EXTEN})
 ; FreePBX 16 calls the hook as a macro. Asterisk 21 has none any more, and FreePBX 17 calls it as a subroutine.
 same => n,TryExec(Macro(dialout-trunk-predial-hook))
 same => n,GosubIf($["\${TRYSTATUS}" = "NOAPP"]?macro-dialout-trunk-predial-hook,s,1)
 same => n,Dial(PJSIP/\${DIAL_NUMBER}@trunk)
[from-internal]
include => from-internal-custom
include => outbound-allroutes`;

const PJSIP = [
  endpoint('carrier', ADDRESSES.carrier, 'context=ext-did'),
  endpoint('believed', ADDRESSES.believed, 'context=ext-did', 'trust_id_inbound=yes'),
  endpoint('trunk', ADDRESSES.trunk),
  ...['101', '102'].map((id) => endpoint(id, ADDRESSES[id], 'context=from-internal')),
];
const DID = '2025550100';

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({
    wholeConfig: ({ url, key }) => ({
      pjsip: [...PJSIP, ENDPOINTS].join('\n'),
      extensions: [
        '[globals]',
        GLOBALS.replace('http://127.0.0.1:3000', url).replace('YOUR_KEY', key),
        'RINGSTACK_DIGIT=5',
        FREEPBX,
        CUSTOM.replace('ringstack.conf', `${ROOT}docs/asterisk/ringstack.conf`),
      ].join('\n'),
    }),
  });
  if (lab.asterisk.version < 21) expect(await lab.asterisk.cli('module load app_macro.so')).toContain('Loaded');
});
afterAll(() => lab?.stop());

test('a screened caller rings the whole group as the rules say, with the name from the book', async () => {
  const home = await lab.phone('home', ['screening', 'discreet']);
  await lab.api.ok('PUT', `${home.path}/contacts/bob`, { name: 'Bob "Bobby" Ng', numbers: ['2025550143'] });
  const { invites, problems } = await lab.call(DID, { steps: [...presses(5), isConnected], sides: { 101: ringsOut } });
  expect([101, 102].map((id) => invites[id][0].all('Alert-Info'))).toEqual([VIBRATE, VIBRATE]);
  expect(invites[101][0].all('From')[0]).toContain("Bob 'Bobby' Ng");
  expect([problems, await home.endings()]).toEqual([[], ['answered']]);
});

test.each([
  ['+12025550199', 'trunk', /^INVITE sip:12025550199@/],
  ['102', '102', /^INVITE sip:102@/],
])('a forward to %s reaches %s', async (to, side, line) => {
  await lab.phone('home', [{ strategy: 'forward', options: { to } }]);
  const { reached, invites } = await lab.call(DID);
  expect([reached, invites[side][0].line]).toEqual([[side], expect.stringMatching(line)]);
});

test('a forward to a feature code goes to the mailbox instead', async () => {
  await lab.phone('home', [{ strategy: 'forward', options: { to: '555' } }]);
  expect(await lab.call(DID)).toMatchObject({ reached: [], mailbox: '101' });
});

test('a withheld caller stays withheld, although the presentation has been reset', async () => {
  const home = await lab.phone('home', [{ strategy: 'reject', when: [{ anonymous: true }] }]);
  const headers = ['Remote-Party-ID: <sip:2025550143@carrier.example>;party=calling;privacy=full'];
  expect((await lab.call(DID, { as: 'believed', headers })).status).toBe(603);
  expect((await home.calls())[0].caller.number).toBeNull();
});

test("the trunk is trusted, so its emergency callback rings past the line's rules", async () => {
  await lab.phone('home', ['reject']);
  const { reached } = await lab.call(DID, { headers: ['Priority: psap-callback'], sides: { 101: ringsOut } });
  expect(reached).toEqual(['101', '102']);
});

test("an extension switches the line's quiet mode", async () => {
  const { path } = await lab.phone('home');
  for (const [code, enabled] of Object.entries({ '*178': true, '*179': false })) {
    await lab.call(code, { as: '101', steps: [runs('Playback')] });
    expect((await lab.api.ok('GET', `${path}/quiet`)).enabled).toBe(enabled);
  }
});

test('a number that an extension has dialled may call back, and one that a call was forwarded to may not', async () => {
  const toMobile = { strategy: 'forward', options: { to: '+12025550199' }, unless: [{ callback: {} }] };
  const { path } = await lab.phone('home', [toMobile]);
  const isKnown = async (from) =>
    (await lab.api.ok('POST', `${path}/preview`, { from })).trace[0].reason === 'caller-excepted';
  expect((await lab.call(DID)).reached).toEqual(['trunk']);
  expect((await lab.call('12025550143', { as: '101' })).reached).toEqual(['trunk']);
  expect([await isKnown('2025550143'), await isKnown('2025550199')]).toEqual([true, false]);
});

test('a call on an emergency route goes out, and then every call rings', async () => {
  await lab.phone('home', ['reject']);
  expect((await lab.call('933', { as: '101' })).reached).toEqual(['trunk']);
  expect((await lab.call(DID, { sides: { 101: ringsOut } })).reached).toEqual(['101', '102']);
});
