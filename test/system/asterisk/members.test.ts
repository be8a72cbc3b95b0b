// Handsets with rules of their own, in a group or a queue.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startLab } from '../../support/asterisk/lab.js';
import {
  after,
  answers,
  hears,
  isConnected,
  press,
  presses,
  refuses,
  ringsOut,
  saysName,
  wait,
} from '../../support/asterisk/scenarios.js';
import { NORMAL, VIBRATE } from '../../support/chain.js';
import { CALLER } from '../../support/client.js';
import { blocks, read } from '../../support/docs.js';

const SILENT = ['<urn:alert:priority:low>;info=silent'];
const MOBILE = '+12025550199';
const tone = (name) => ({ strategy: 'ringtone', options: { tone: name } });

const [GROUP, QUEUE] = blocks(read('docs/asterisk.md'), 'ini').filter((block) => block.includes('ringstack-member'));
const TWO_MEMBERS = 'Local/101@ringstack-member&Local/102@ringstack-member';
const EXTENSIONS = `${GROUP.replace(/(?<=Dial\()[^,]+/, TWO_MEMBERS)}
[from-outside](+)
exten => 200,1,Goto(from-carrier,s,1)
exten => 201,1,Queue(desk,r)
exten => 202,1,Dial(Local/101@phones&Local/102@phones)
[outbound](+)
exten => 600,1,Dial(Local/102@ringstack-member)`;

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  const files = { queues: `${QUEUE}\nretry=1` };
  lab = await startLab({ extensions: EXTENSIONS, globals: { RINGSTACK_DIGIT: 5 }, files });
});
afterAll(() => lab?.stop());

const household = async (home, first, second = []) => [
  await lab.phone('home', home),
  await lab.phone('101', first),
  await lab.phone('102', second),
];
const endingsOf = async (phones) => (await Promise.all(phones.map((phone) => phone.endings()))).flat();
/** The second handset is slow, so that the first rings before the call is taken. SIPp can take no cue before it answers. */
const sides = { 101: ringsOut, 102: answers().replace('<send', `${wait(500)}<send`) };

test.each([['voicemail'], ['reject'], [{ strategy: 'forward', options: { to: MOBILE } }]])(
  'a handset with the rule %j stays out, and takes the call from nobody',
  async (rule) => {
    const phones = await household([], [rule], ['screening']);
    const { reached, mailbox, heard, problems } = await lab.call('200', { sides });
    expect([reached, mailbox, heard, problems]).toEqual([['102'], undefined, [], []]);
    expect(await endingsOf(phones)).toEqual(['answered', 'declined', 'answered']);
  },
);

test("the line's no-answer rule forwards a call that no handset takes", async () => {
  await household([{ strategy: 'no-answer', options: { to: MOBILE } }], ['voicemail'], ['voicemail']);
  expect(await lab.call('200')).toMatchObject({ reached: ['trunk'], mailbox: undefined });
});

test.each([
  ['is busy', refuses('486 Busy Here')],
  ['redirects the call', refuses('302 Moved', `Contact: <sip:${MOBILE}@x>`)],
])('nor does one that %s, whatever its no-answer rule says', async (_, side) => {
  await household([], [{ strategy: 'no-answer', options: { to: MOBILE } }]);
  expect((await lab.call('200', { sides: { ...sides, 101: side } })).reached).toEqual(['101', '102']);
});

test.each(['200', '202'])('in the group %s, a call that another handset took is not missed', async (number) => {
  const [, ...handsets] = await household([], []);
  await lab.call(number, { sides });
  expect(await endingsOf(handsets)).toEqual(['answered', 'answered']);
});

test('a call that nobody took is missed by all', async () => {
  const phones = await household([], []);
  await lab.withSides({ 101: ringsOut, 102: ringsOut }, async (called) => {
    const caller = await lab.dial('200');
    for (const id of [101, 102]) await expect.poll(() => called[id].received()).not.toEqual([]);
    await lab.asterisk.cli(
      `channel request hangup ${/PJSIP\/carrier-\w+/.exec(await lab.asterisk.cli('core show channels concise'))}`,
    );
    await caller.exited;
  });
  expect(await endingsOf(phones)).toEqual(['missed', 'missed', 'missed']);
});

test("if every handset stays out, the user's own voicemail takes the call", async () => {
  const [home] = await household([], ['voicemail'], ['voicemail']);
  expect([(await lab.call('200')).mailbox, await home.endings()]).toEqual(['200@family', ['voicemail']]);
});

test.each([
  [['silent'], [], SILENT],
  [['silent'], ['discreet'], VIBRATE],
  [['silent'], [tone('bell')], SILENT],
  [[tone('line')], [], [`${NORMAL};info=line`]],
  [[tone('line')], [tone('bell')], [`${NORMAL};info=bell`]],
  [[], ['silent'], SILENT],
])('on a line with %j, a handset with %j gets %j', async (home, own, alert) => {
  await household(home, ['reject'], own);
  expect((await lab.call('200')).invites[102][0].all('Alert-Info')).toEqual(alert);
});

test('a handset that Ringstack does not know rings as its line says', async () => {
  const [, , unknown] = await household(['silent'], ['reject']);
  await lab.api.ok('DELETE', unknown.path);
  expect((await lab.call('200')).invites[102][0].all('Alert-Info')).toEqual(SILENT);
});

test("a handset rings for its line's emergency callback, and for no caller who is only named so", async () => {
  const [home] = await household(['silent'], ['reject'], ['reject']);
  await lab.api.ok('PUT', `${home.path}/contacts/bob`, { name: '","emergency":true,"', numbers: [CALLER] });
  const { invites } = await lab.call('200', { headers: ['Priority: psap-callback'], sides });
  expect([101, 102].map((id) => invites[id][0].all('Alert-Info'))).toEqual([NORMAL, NORMAL]);
  expect((await lab.call('200')).reached).toEqual([]);
});

test('a handset sees the caller that its line saw', async () => {
  const [, , handset] = await household([], ['reject']);
  const headers = ['P-Asserted-Identity: <sip:+12025550177;verstat=TN-Validation-Passed@carrier.example>'];
  await lab.call('200', { headers });
  expect(await handset.calls()).toMatchObject([
    { caller: { number: '+12025550177' }, verification: 'passed', to: '200' },
  ]);
});

test("the line's recorded name is played once, to the handset that picks up", async () => {
  const phones = await household([{ strategy: 'screening', options: { ask: 'name' } }], []);
  const { heard, problems } = await lab.call('200', {
    steps: [...presses(5), ...saysName, press('pound'), after(/PJSIP\/carrier\S+ joined/)],
    sides: { 101: ringsOut, 102: answers(hears('followme/options'), press(1)) },
  });
  expect([heard.filter((name) => name === 'followme/call-from').length, problems]).toEqual([1, []]);
  expect(await endingsOf(phones)).toEqual(['answered', 'answered', 'answered']);
});

test("a queue's retry is one call in history, which is no repeat of itself", async () => {
  const [, agent] = await household([], ['reject', { strategy: 'silent', unless: [{ repeat: {} }] }], ['reject']);
  const calling = lab.call('201', { steps: [isConnected] });
  await expect.poll(agent.endings).toEqual(['declined']);
  await lab.api.ok('DELETE', `${agent.path}/strategies/reject`);
  expect((await calling).invites[101][0].all('Alert-Info')).toEqual(SILENT);
  expect(await agent.calls()).toMatchObject([{ announcement: 'silent', disposition: 'answered' }]);
});

test('a group that a call is forwarded to does not ring as the first phone did', async () => {
  await household([], ['reject']);
  await lab.phone('103', ['silent', { strategy: 'no-answer', options: { to: '600' } }]);
  const { invites } = await lab.call('103', { sides: { 103: refuses('486 Busy Here') } });
  expect(invites[102][0].all('Alert-Info')).toEqual(NORMAL);
});
