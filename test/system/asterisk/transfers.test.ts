// Reception, which is 102, takes a call from outside and transfers it to 101.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { callIdOf, cue } from '../../support/asterisk/cues.js';
import { startLab } from '../../support/asterisk/lab.js';
import {
  after,
  answers,
  hears,
  press,
  presses,
  ringsOut,
  runs,
  saysName,
  transfers,
  wait,
} from '../../support/asterisk/scenarios.js';
import { until } from '../../support/asterisk/server.js';
import { NORMAL } from '../../support/chain.js';

const EXTENSIONS = `[internal](+)
exten => 600,1,Dial(Local/101@ringstack-member)
exten => 2025550199,1,Gosub(ringstack-outgoing,s,1(\${EXTEN},home))
 same => n,Dial(PJSIP/\${EXTEN}@trunk)
[from-outside](+)
exten => 602,1,Dial(PJSIP/102)`;
const isWith102 = /PJSIP\/carrier-\S+ joined/;
const isWith101 = after(/PJSIP\/101-\S+ joined/);
/** Reception's second call ends in the place of its first, and says that 101 has missed it. */
const isTransferred = /PJSIP\/102-\S+ Internal Gosub\(ringstack-steps,report,1\(101,\S+ complete/;
/** SIPp can take no cue before it answers, so this rings for long enough to be transferred meanwhile. */
const answersLate = (...steps) =>
  answers(...steps).replace('<send', `${ringsOut.match(/<send.*?<\/send>/s)[0]}${wait(1_500)}<send`);

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ extensions: EXTENSIONS, globals: { RINGSTACK_DIGIT: 5 } });
});
afterAll(() => lab?.stop());
afterEach(() => expect(readdirSync(join(lab.folder, 'spool/tmp')), 'recordings that are left').toEqual([]));

/** Runs `transfer` once reception has the call. The caller hangs up at `leaves`. */
function callReception(side, leaves, transfer, number = '102') {
  return lab.withSides({ 101: side, 102: transfers }, async (called) => {
    const logged = lab.asterisk.log().length;
    const caller = await lab.dial(number, { steps: [leaves] });
    await until(() => callIdOf(called[102]) && isWith102.test(lab.asterisk.log().slice(logged)));
    await transfer(called[102], called[101]);
    expect(await caller.exited).toBe(0);
  });
}

describe('blind', () => {
  const blindTo = (number) => (reception) => cue(reception, `Refer-To: <sip:${number}@127.0.0.1>`);

  test('the caller is not screened, and both phones have answered', async () => {
    const phones = [
      await lab.phone('102'),
      await lab.phone('101', [{ strategy: 'screening', options: { ask: 'name' } }]),
    ];
    const { heard, problems } = await callReception(answers(), isWith101, blindTo(101));
    expect([heard, problems]).toEqual([[], []]);
    for (const phone of phones) expect(await phone.endings()).toEqual(['answered']);
  });

  test('a transfer to the outside is no outgoing call', async () => {
    // Reception is dialled with no Ringstack before it, so that only the transfer marks the call.
    const home = await lab.phone('home', [{ strategy: 'reject', unless: [{ callback: {} }] }]);
    const { reached } = await callReception(answers(), after(/PJSIP\/trunk-\S+ joined/), blindTo(2025550199), '602');
    expect(reached).toContain('trunk');
    expect((await lab.api.ok('POST', `${home.path}/preview`, { from: '2025550199' })).action).toBe('reject');
  });

  test("a handset does not take reception's silence for its line's", async () => {
    await Promise.all([lab.phone('102', ['silent']), lab.phone('101')]);
    expect((await callReception(answers(), isWith101, blindTo(600))).invites[101][0].all('Alert-Info')).toEqual(NORMAL);
  });
});

describe('completed while the target rings', () => {
  /** Reception calls 101 on a second line, and joins the two calls as soon as 101 rings. */
  const whileItRings =
    (steps = []) =>
    async (reception, target) => {
      const logged = lab.asterisk.log().length;
      const second = await lab.dial('101', { as: '102', from: '<sip:102@pbx>', steps, stays: 60_000 });
      const withTag = () => second.received().find(({ all }) => /;tag=/.test(all('To')[0]));
      await until(() => target.received().length > 0 && withTag());
      const tagOf = (name) => /;tag=([^;]+)/.exec(withTag().all(name)[0])[1];
      const replaces = `${withTag().all('Call-ID')[0]};to-tag=${tagOf('To')};from-tag=${tagOf('From')}`;
      cue(reception, `Refer-To: <sip:101@127.0.0.1?Replaces=${encodeURIComponent(replaces)}>`);
      await until(() => isTransferred.test(lab.asterisk.log().slice(logged)));
      await second.stop('SIGKILL');
    };

  test.each([
    ['answered', [], answersLate(), isWith101],
    ['missed', [], ringsOut, after(isTransferred)],
    ['voicemail', [{ strategy: 'no-answer', options: { seconds: 5 } }], ringsOut, runs('VoiceMail')],
  ])('reception has answered, and the target reports %s', async (ending, rules, side, leaves) => {
    const [reception, target] = [await lab.phone('102'), await lab.phone('101', rules)];
    const { log } = await callReception(side, leaves, whileItRings());
    expect([isTransferred.test(log), await reception.endings(), await target.endings()]).toEqual([
      true,
      ['answered'],
      [ending],
    ]);
  });

  test.each([
    ['hears the recorded name', answersLate(hears('followme/options'), press(1)), isWith101, 'answered'],
    ['never picks up', ringsOut, after(isTransferred), 'missed'],
  ])('the target %s, and the recording is deleted', async (_, side, leaves, ending) => {
    await lab.phone('102');
    const target = await lab.phone('101', [{ strategy: 'screening', options: { ask: 'name' } }]);
    const { heard } = await callReception(side, leaves, whileItRings([...presses(5), ...saysName, press('pound')]));
    expect([heard.some((name) => name.includes('tmp/ringstack-')), await target.endings()]).toEqual([
      ending === 'answered',
      [ending],
    ]);
  });
});
