// Asterisk does what each kind of decision says.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ADDRESSES, startLab } from '../../support/asterisk/lab.js';
import { hears, refuses, ringsOut } from '../../support/asterisk/scenarios.js';
import { NORMAL, VIBRATE } from '../../support/chain.js';
import { blocks, read } from '../../support/docs.js';

const MOBILE = '+12025550199';
const forward = (to) => ({ strategy: 'forward', options: { to } });
const noAnswer = (to?) => ({ strategy: 'no-answer', options: { seconds: 5, to } });

const OWN_DIALLING = blocks(read('docs/asterisk.md'), 'ini').find((block) => block.includes('ringstack-ask'));
const EXTENSIONS = `${OWN_DIALLING}
[from-outside](+)
exten => _9101,1,Goto(own-dialling,101,1)
exten => 200,1,Dial(Local/101@phones&Local/102@phones)`;

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ extensions: EXTENSIONS });
});
afterAll(() => lab?.stop());

describe('ringing', () => {
  test.each([
    [[], {}, NORMAL],
    [['discreet'], {}, VIBRATE],
    [[{ strategy: 'ringtone', options: { tone: 'old bell' } }], {}, [`${NORMAL};info=old-bell`]],
    [['silent'], { device: 'yealink' }, ['<http://127.0.0.1>;info=ringtone-9']],
    [[], { device: 'yealink' }, []],
  ])('%j on %j sends %j, whatever the caller asks for', async (rules, settings, alert) => {
    await lab.phone('101', rules, settings);
    const { status, reached, invites, problems } = await lab.call('101', {
      headers: ['Alert-Info: <x>;info=intercom'],
    });
    expect([status, reached, invites[101][0].all('Alert-Info'), problems]).toEqual([200, ['101'], alert, []]);
  });

  test.each([
    ['is busy', '101', refuses('486 Busy Here'), 486],
    ['declines', '101', refuses('603 Decline'), 486],
    ['is not registered', '104', undefined, 480],
    ['is no endpoint', '199', undefined, 404],
  ])('with no no-answer rule, the caller of a phone that %s is told so', async (_, id, side, status) => {
    await lab.phone(id);
    expect(await lab.call(id, { sides: { 101: side } })).toMatchObject({ status, mailbox: undefined });
  });

  test('each phone of a ring group rings by its own rules', async () => {
    const [first] = [await lab.phone('101', ['discreet']), await lab.phone('102', ['reject'])];
    const { status, reached, invites } = await lab.call('200');
    expect([status, reached, invites[101][0].all('Alert-Info')]).toEqual([200, ['101'], VIBRATE]);
    expect(await first.calls()).toMatchObject([{ caller: { number: '+12025550143', name: 'Bob' } }]);
  });

  test('a dialplan that does its own dialling can ask alone', async () => {
    await lab.phone('101', ['discreet']);
    expect((await lab.call('9101')).invites[101][0].all('Alert-Info')).toEqual(VIBRATE);
    await lab.phone('101', ['reject']);
    expect(await lab.call('9101')).toMatchObject({ status: 486, reached: [] });
  });
});

test.each([404, 480, 486, 603, 607, 608])('a rejected caller gets %d', async (status) => {
  await lab.phone('101', [{ strategy: 'reject', options: { status } }]);
  const sent = lab.asterisk.version < 18 && status > 603 ? 603 : status;
  expect(await lab.call('101')).toMatchObject({ status: sent, reached: [], problems: [] });
});

describe('voicemail', () => {
  test("takes a message in the phone's mailbox", async () => {
    await lab.phone('101', ['voicemail']);
    const { status, reached, mailbox, heard } = await lab.call('101', { steps: [hears('vm-')] });
    expect([status, reached, mailbox, heard[0]]).toEqual([200, [], '101', 'vm-theperson']);
  });

  test('is a busy signal if there is no mailbox', async () => {
    await lab.phone('103', ['voicemail']);
    expect(await lab.call('103')).toMatchObject({
      status: 486,
      problems: [expect.stringMatching(/103 has no mailbox/)],
    });
  });
});

describe('no-answer', () => {
  test.each([
    ['rings out', '101', ringsOut],
    ['is busy', '101', refuses('486 Busy Here')],
    ['declines', '101', refuses('603 Decline')],
    ['is not registered', '104', undefined],
  ])('forwards a call if the phone %s', async (_, id, side) => {
    await lab.phone(id, ['silent', noAnswer(MOBILE)]);
    const { status, invites } = await lab.call(id, { sides: { 101: side } });
    expect([status, invites.trunk[0].all('Alert-Info')]).toEqual([200, []]);
    expect(invites.trunk[0].all('Diversion')).toEqual([expect.stringMatching(`^<sip:${id}@.*;reason=no-answer$`)]);
  });

  test('goes to voicemail without a target, and nowhere if the caller gives up', async () => {
    await lab.phone('101', [noAnswer()]);
    expect((await lab.call('101', { sides: { 101: refuses('480 Away') } })).mailbox).toBe('101');
    await lab.phone('101', [noAnswer(MOBILE)]);
    expect(await lab.call('101', { sides: { 101: ringsOut }, givesUp: true })).toMatchObject({
      status: 487,
      reached: ['101'],
    });
  });
});

describe('forwarding', () => {
  test.each([
    [forward(MOBILE), MOBILE, 'unconditional'],
    [{ strategy: 'voicemail', options: { to: '#123' } }, '%23123', 'do-not-disturb'],
  ])("%j leaves through the forward context, and names the phone's number", async (rule, dialled, reason) => {
    await lab.phone('101', [rule], { number: '202 555 0101' });
    const { reached, invites, replies, problems } = await lab.call('101');
    const [invite] = invites.trunk;
    expect([reached, invite.line.split(/[:@]/)[1], problems]).toEqual([['trunk'], dialled, []]);
    expect(invite.all('Diversion')).toEqual([expect.stringMatching(`^<sip:\\+12025550101@.*;reason=${reason}$`)]);
    expect(replies.flatMap(({ all }) => all('Diversion'))).toEqual([]);
  });

  test("to another phone meets that phone's rules", async () => {
    await lab.phone('101', ['silent', noAnswer('102')]);
    await lab.phone('102', ['discreet']);
    const { invites } = await lab.call('101', { sides: { 101: refuses('486 Busy Here') } });
    expect(invites[102][0].all('Alert-Info')).toEqual(VIBRATE);
  });

  test('to a SIP address goes to that host, whole', async () => {
    await lab.phone('101', [forward(`sip:r&d(1@${ADDRESSES.elsewhere};transport=udp`)]);
    const { status, reached, invites } = await lab.call('101');
    const [invite] = invites.elsewhere;
    expect([status, reached, decodeURIComponent(invite.line), invite.all('Diversion').length]).toEqual([
      200,
      ['elsewhere'],
      `INVITE sip:r&d(1@${ADDRESSES.elsewhere};transport=udp SIP/2.0`,
      1,
    ]);
  });

  test.each([
    [MOBILE, { RINGSTACK_FORWARD_CONTEXT: '' }, /RINGSTACK_FORWARD_CONTEXT is not set/],
    ['4711', {}, /4711 fits nothing in \[outbound\]/],
    [`sip:bob@${ADDRESSES.elsewhere}`, { RINGSTACK_URI_ENDPOINT: '' }, /RINGSTACK_URI_ENDPOINT names no endpoint/],
    [`sip:bob@${ADDRESSES.elsewhere}`, { RINGSTACK_URI_ENDPOINT: 'typo' }, /RINGSTACK_URI_ENDPOINT names no endpoint/],
  ])('to %s with %j goes to voicemail, and the log says why', async (to, globals, cause) => {
    await lab.phone('101', [forward(to)]);
    const { reached, mailbox, problems } = await lab.withGlobals(globals, () => lab.call('101'));
    expect([reached, mailbox]).toEqual([[], '101']);
    expect(problems).toContainEqual(expect.stringMatching(cause));
  });
});
