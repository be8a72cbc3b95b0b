// Ringstack decides, and the user's own dialplan rings.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ADDRESSES, startLab } from '../../support/asterisk/lab.js';
import {
  answers,
  hangsUp,
  hears,
  isConnected,
  press,
  presses,
  refuses,
  ringsOut,
  runs,
  saysName,
} from '../../support/asterisk/scenarios.js';
import { VIBRATE } from '../../support/chain.js';
import { blocks, read } from '../../support/docs.js';

const MOBILE = '+12025550199';
const busy = refuses('486 Busy Here');
const both = (side) => ({ 101: side, 102: side, 103: side });
const noAnswer = (to?) => ({ strategy: 'no-answer', options: { seconds: 5, to } });

const HOUSEHOLD = blocks(read('docs/asterisk.md'), 'ini').find((block) => block.includes('ringstack-unanswered'));
const DESKS = blocks(read('docs/asterisk.md'), 'ini').find((block) => block.startsWith('[desks]'));
const FILTER = 'Gosub(ringstack-filter,s,1(home))';
const EXTENSIONS = `${DESKS}${HOUSEHOLD}
exten => a,1,Log(NOTICE,Our own a runs.)
exten => h,1,Log(NOTICE,Our own h runs.)
exten => 101,1,Gosub(ringstack,s,1(101,200@family))
[from-outside](+)
exten => 200,1,Goto(from-carrier,s,1)
exten => 201,1,${FILTER}
 same => n,Dial(PJSIP/101&PJSIP/102,20)
 same => n,Hangup()
exten => 202,1,${FILTER}
 same => n,Queue(desk,r)
exten => 203,1,${FILTER}
 same => n,Goto(phones,101,1)
exten => 204,1,${FILTER}
 same => n,Dial(PJSIP/101,20,g)
 same => n,Gosub(ringstack-unanswered,s,1)
exten => 205,1,Gosub(ringstack-filter,s,1(a b))
 same => n,Dial(PJSIP/101,\${RINGSTACK_SECONDS},\${RINGSTACK_DIAL_OPTIONS})
 same => n,Gosub(ringstack-unanswered,s,1)
 same => n,Busy()
exten => 206,1,Goto(from-carrier,101,1)
exten => 207,1,Goto(desks,105,1)
[internal](+)
exten => *81,1,Pickup(101@internal)
exten => *82,1,Pickup(101@PICKUPMARK)`;
const TWO_DEVICES = `[105](common)
aors=105
[105]
type=aor
contact=sip:desk@${ADDRESSES[101]}:5060
contact=sip:mobile@${ADDRESSES[102]}:5060`;

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  const files = { queues: '[desk]\nmember=PJSIP/101\nmember=PJSIP/102' };
  lab = await startLab({ extensions: EXTENSIONS, pjsip: TWO_DEVICES, globals: { RINGSTACK_DIGIT: 5 }, files });
});
afterAll(() => lab?.stop());

describe("the manual's household", () => {
  test('is screened once, and then rings every handset as the rules say, with a ringing tone', async () => {
    const home = await lab.phone('home', ['screening', 'discreet']);
    const sides = { 101: ringsOut, 102: ringsOut };
    const { invites, heard, log, problems } = await lab.call('200', { steps: [...presses(5), isConnected], sides });
    expect([101, 102, 103].map((id) => invites[id][0].all('Alert-Info'))).toEqual([VIBRATE, VIBRATE, VIBRATE]);
    expect([heard, problems, await home.endings()]).toEqual([['to-call-this-number'], [], ['answered']]);
    expect(log).toMatch(/ Dial\(.*PJSIP\/103,30,tb\(.*\)rU\(/);
  });

  test.each([
    ['no rule', [], both(busy), { mailbox: '200@family' }, 'voicemail'],
    ['voicemail', ['voicemail'], {}, { mailbox: '200@family', reached: [] }, 'voicemail'],
    ['no-answer', [noAnswer()], both(refuses('480 Away')), { mailbox: '200@family' }, 'voicemail'],
    [
      'no-answer with a target',
      [noAnswer(MOBILE)],
      both(busy),
      { reached: ['101', '102', '103', 'trunk'] },
      'forwarded',
    ],
    ['forward', [{ strategy: 'forward', options: { to: MOBILE } }], {}, { reached: ['trunk'] }, 'forwarded'],
    ['reject', ['reject'], {}, { status: 603, reached: [] }, 'declined'],
  ])('with %s, a call that nobody takes ends as it should', async (_, rules, sides, seen, ending) => {
    const home = await lab.phone('home', rules);
    expect(await lab.call('200', { sides })).toMatchObject(seen);
    expect(await home.endings()).toEqual([ending]);
  });

  test('rings for as long as a no-answer rule says', async () => {
    await lab.phone('home', [noAnswer()]);
    expect((await lab.call('200', { sides: { 101: ringsOut, 102: ringsOut } })).log).toMatch(/ Dial\(.*PJSIP\/103,5,/);
  });

  test.each([
    [1, isConnected, undefined, 'answered'],
    [2, runs('VoiceMail'), '200@family', 'voicemail'],
  ])("plays the caller's name to whoever picks up, who presses %d", async (digit, cue, mailbox, ending) => {
    const home = await lab.phone('home', [{ strategy: 'screening', options: { ask: 'name' } }, noAnswer(MOBILE)]);
    const sides = { ...both(ringsOut), 102: answers(hears('followme/call-from'), press(digit)) };
    const call = await lab.call('200', { steps: [...presses(5), ...saysName, press('pound'), cue], sides });
    expect([call.mailbox, call.invites.trunk, await home.endings()]).toEqual([mailbox, [], [ending]]);
  });

  test('rings as before if Ringstack is down', async () => {
    await lab.phone('home', ['reject']);
    const call = await lab.withGlobals({ RINGSTACK_URL: 'http://127.0.0.1:9' }, () =>
      lab.call('200', { sides: both(busy) }),
    );
    expect(call).toMatchObject({ reached: ['101', '102', '103'], mailbox: '200@family' });
  });
});

describe('with only the first line, whatever dials', () => {
  test.each([
    ['answered', 'a group', '201', { sides: { 101: ringsOut } }],
    ['missed', 'a group', '201', { sides: both(ringsOut), givesUp: true }],
    ['declined', 'a group', '201', { sides: both(busy) }],
    ['declined', 'a group that refuses it', '201', { sides: both(refuses('603 Decline')) }],
    ['answered', 'a queue', '202', { sides: { 101: ringsOut }, steps: [isConnected] }],
    ['missed', 'a queue', '202', { sides: both(ringsOut), givesUp: true }],
    ['answered', 'a phone with rules of its own', '203', {}],
    ['declined', 'a phone with rules of its own', '203', { sides: both(busy) }],
  ])('history says %s of a call to %s', async (ending, _, number, options) => {
    const [home] = [await lab.phone('home'), await lab.phone('101')];
    expect((await lab.call(number, options)).problems).toEqual([]);
    expect(await home.endings()).toEqual([ending]);
  });
});

test('a Dial that goes on after the call is over does not make it unanswered', async () => {
  const home = await lab.phone('home', [noAnswer(MOBILE)]);
  const { reached } = await lab.call('204', { sides: { 101: hangsUp(isConnected) }, stays: 5_000 });
  expect([reached, await home.endings()]).toEqual([['101'], ['answered']]);
});

test('an argument that can be no id costs no call, and the log says so', async () => {
  expect(await lab.call('205', { sides: both(busy) })).toMatchObject({
    reached: ['101'],
    problems: [expect.stringMatching(/a%20b is no phone's id/)],
  });
});

describe("the user's own extensions run", () => {
  test.each([
    ['the filter rejects', '200', 'home', ['reject']],
    ['ringstack rings', '206', '101', []],
  ])('h, when %s', async (_, number, id, rules) => {
    await lab.phone(id, rules);
    expect((await lab.call(number)).log.match(/NOTICE\[.*Our own h runs/g)).toHaveLength(1);
  });

  test('a, when the caller presses * in a greeting', async () => {
    await lab.phone('101', ['voicemail']);
    const { mailbox, log } = await lab.call('206', { steps: [hears('vm-theperson'), press('star')], stays: 5_000 });
    expect([mailbox, log]).toEqual(['200@family', expect.stringMatching(/NOTICE\[.*Our own a runs/)]);
  });

  test('and with no a, the caller can still leave their message', async () => {
    await lab.phone('101', ['voicemail']);
    const { heard } = await lab.call('101', { steps: [hears('vm-theperson'), press('star'), hears('vm-theperson')] });
    expect(heard.filter((name) => name === 'vm-theperson')).toHaveLength(2);
  });
});

describe('ringstack', () => {
  test('rings every device of an endpoint', async () => {
    await lab.phone('105', ['discreet']);
    const { invites } = await lab.call('207', { sides: { 101: ringsOut } });
    expect([101, 102].map((id) => invites[id][0].all('Alert-Info'))).toEqual([VIBRATE, VIBRATE]);
  });

  test.each(['*81', '*82'])('can be picked up with %s', async (code) => {
    const phone = await lab.phone('101');
    await lab.withSides({ 101: ringsOut }, async () => {
      const caller = await lab.dial('101', { steps: [isConnected] });
      await expect.poll(() => caller.received().map(({ line }) => line)).toContain('SIP/2.0 180 Ringing');
      const colleague = await lab.dial(code, { as: '102', stays: 5_000 });
      expect([await colleague.exited, await caller.exited]).toEqual([0, 0]);
    });
    expect(await phone.endings()).toEqual(['answered']);
  });

  test.each([
    [busy, 'vm-isonphone'],
    [refuses('480 Away'), 'vm-isunavail'],
  ])('plays the greeting that fits the phone: %#', async (side, greeting) => {
    await lab.phone('101', [noAnswer()]);
    expect((await lab.call('101', { sides: { 101: side }, steps: [hears('vm-is')] })).heard).toContain(greeting);
  });
});
