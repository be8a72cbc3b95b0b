// Asterisk asks the caller for a digit, or for a digit and their name.
import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startLab } from '../../support/asterisk/lab.js';
import {
  after,
  answers,
  failsTwice,
  hangsUp,
  hears,
  isConnected,
  press,
  presses,
  refuses,
  runs,
  saysName,
  wait,
} from '../../support/asterisk/scenarios.js';
import { NORMAL } from '../../support/chain.js';

const SILENT = ['<urn:alert:priority:low>;info=silent'];
const timesAsked = ({ heard }) => heard.filter((name) => name === 'to-call-this-number').length;

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ globals: { RINGSTACK_DIGIT: 5 } });
});
afterAll(() => lab?.stop());

describe('for a digit', () => {
  test('a caller who passes at the second try gets what the rules beneath decided', async () => {
    const phone = await lab.phone('101', ['silent', 'screening']);
    const call = await lab.call('101', { steps: [...presses(4, 5), isConnected] });
    expect([timesAsked(call), call.invites[101][0].all('Alert-Info'), call.problems]).toEqual([2, SILENT, []]);
    expect(await phone.endings()).toEqual(['answered']);
  });

  test.each([
    ['quickly', [hears('to-call-this-number'), press(1), wait(250), press(0), wait(250), press(2)]],
    ['slowly', [...presses(1, 0), wait(1_500), press(2)]],
  ])('a caller who keys 102 %s still hears the digit, and may press it', async (_, keys) => {
    await lab.phone('101', ['screening']);
    const { reached } = await lab.call('101', { steps: [...keys, hears('digits/5'), press(5), isConnected] });
    expect(reached).toEqual(['101']);
  });

  test('a robot that presses every key gets nowhere', async () => {
    await lab.phone('101', ['screening']);
    const everyKey = [1, 2, 3, 4, 5, 6].flatMap((digit) => [press(digit), wait(250)]);
    const steps = [hears('to-call-this-number'), ...everyKey, hears('digits/5'), press(7), runs('VoiceMail')];
    expect((await lab.call('101', { steps })).reached).toEqual([]);
  });

  test('a robot that fails can leave a message, and is asked again when it calls twice', async () => {
    const phone = await lab.phone('101', [{ strategy: 'screening', unless: [{ repeat: {} }] }]);
    expect(await lab.call('101', { steps: [...failsTwice, hears('vm-theperson'), press(5)] })).toMatchObject({
      reached: [],
      mailbox: '101',
    });
    expect(await lab.call('101', { steps: [hears('to-call')] })).toMatchObject({ reached: [], mailbox: undefined });
    expect(await phone.endings()).toEqual(['failed-screening', 'failed-screening']);
  });

  test('a robot that stays in voicemail has failed already, and that is reported once', async () => {
    const phone = await lab.phone('101', ['screening']);
    const { log } = await lab.withSides({}, async () => {
      const robot = await lab.dial('101', { steps: failsTwice, stays: 60_000 });
      await expect.poll(phone.endings).toEqual(['failed-screening']);
      await lab.asterisk.cli('channel request hangup all');
      await robot.exited;
    });
    expect(log.match(/post,1\(disposition/g)).toHaveLength(1);
  });

  test('a caller who presses nothing is told the digit twice, and gets a busy signal if there is no mailbox', async () => {
    const phone = await lab.phone('103', ['screening']);
    const { heard, log, reached } = await lab.call('103', { steps: [runs('Busy')] });
    expect([heard.filter((name) => name === 'digits/5').length, reached, await phone.endings()]).toEqual([
      2,
      [],
      ['failed-screening'],
    ]);
    expect(log).toMatch(/Executing .* Busy\(/);
  });

  test('the digit is a random one unless one is set', async () => {
    await lab.phone('101', ['screening']);
    const digits = await lab.withGlobals({ RINGSTACK_DIGIT: '' }, async () => {
      const { log } = await lab.withSides({}, async () => {
        const callers = await Promise.all(
          [0, 1, 2, 3, 4, 5, 6, 7].map((n) =>
            lab.dial('101', { port: 5070 + 2 * n, steps: [after(/(Playing 'digits[\s\S]*?){8}/)] }),
          ),
        );
        await Promise.all(callers.map(({ exited }) => exited));
      });
      return log.match(/(?<=Playing 'digits\/)\d/g);
    });
    expect([digits.length, new Set(digits).size > 1]).toEqual([8, true]);
  });

  test('no-answer still applies, and the next phone does not ask again', async () => {
    const first = await lab.phone('101', ['screening', { strategy: 'no-answer', options: { to: '102' } }]);
    const second = await lab.phone('102', ['screening']);
    const call = await lab.call('101', {
      steps: [...presses(5), isConnected],
      sides: { 101: refuses('486 Busy Here') },
    });
    expect([timesAsked(call), call.reached]).toEqual([1, ['101', '102']]);
    expect([await first.endings(), await second.endings()]).toEqual([['forwarded'], ['answered']]);
  });

  test('with no such rule, a caller who has passed and finds the phone busy can leave a message', async () => {
    const phone = await lab.phone('101', ['screening']);
    const { mailbox } = await lab.call('101', {
      steps: [...presses(5), runs('VoiceMail')],
      sides: { 101: refuses('486 Busy Here') },
    });
    expect([mailbox, await phone.endings()]).toEqual(['101', ['voicemail']]);
  });

  test('an emergency callback is never asked', async () => {
    await lab.phone('101', ['silent', 'screening']);
    const { heard, invites } = await lab.call('101', { headers: ['Priority: psap-callback'] });
    expect([heard, invites[101][0].all('Alert-Info')]).toEqual([[], NORMAL]);
  });
});

describe('for a name', () => {
  const rules = [{ strategy: 'screening', options: { ask: 'name' } }];
  const passes = [...presses(5), ...saysName, press('pound')];
  afterEach(() => expect(readdirSync(join(lab.folder, 'spool/tmp')), 'recordings that are left').toEqual([]));

  test('the owner hears it, and takes the call with 1', async () => {
    const phone = await lab.phone('101', rules);
    const owner = answers(hears('followme/options'), press(1));
    const { heard, mailbox, problems } = await lab.call('101', {
      steps: [...passes, isConnected],
      sides: { 101: owner },
    });
    expect(heard[heard.indexOf('followme/call-from') + 1]).toMatch(/spool\/tmp\/ringstack-/);
    expect([mailbox, problems, await phone.endings()]).toEqual([undefined, [], ['answered']]);
  });

  test.each([
    ['presses 2', answers(hears('followme/call-from'), press(2))],
    ['hangs up', hangsUp(hears('followme/call-from'))],
  ])('if the owner %s, the caller can leave a message and is not forwarded', async (_, owner) => {
    const phone = await lab.phone('101', [...rules, { strategy: 'no-answer', options: { to: '102' } }]);
    const { reached, mailbox } = await lab.call('101', {
      steps: [...passes, runs('VoiceMail')],
      sides: { 101: owner },
    });
    expect([reached, mailbox, await phone.endings()]).toEqual([['101'], '101', ['voicemail']]);
  });

  test('a caller who leaves while the owner listens has been missed', async () => {
    const phone = await lab.phone('101', rules);
    const { heard } = await lab.call('101', {
      steps: [...passes, hears('followme/call-from')],
      sides: { 101: answers(hears('followme/options'), press(1)) },
    });
    expect([heard.includes('followme/call-from'), await phone.endings()]).toEqual([true, ['missed']]);
  });

  test('a caller who hangs up while they speak has failed', async () => {
    const phone = await lab.phone('101', rules);
    const { reached, log } = await lab.call('101', { steps: passes.slice(0, -1) });
    expect([reached, /"Record\(/.test(log), await phone.endings()]).toEqual([[], true, ['failed-screening']]);
  });
});

test.each(['digit', 'name'])(
  'with no sounds, a caller who is to give a %s rings, and the log says why',
  async (ask) => {
    const phone = await lab.phone('101', [{ strategy: 'screening', options: { ask } }]);
    const [sounds, aside] = [join(lab.folder, 'sounds/en'), join(lab.folder, 'aside')];
    renameSync(sounds, aside);
    onTestFinished(() => renameSync(aside, sounds));
    const { reached, problems } = await lab.call('101', { steps: [isConnected] });
    expect([reached, await phone.endings()]).toEqual([['101'], ['answered']]);
    expect(problems).toContainEqual(expect.stringMatching(/^Ringstack: .*unscreened.*to-call-this-number/));
  },
);

describe('before a forward', () => {
  const rules = [
    { strategy: 'forward', options: { to: '+12025550199' } },
    {
      strategy: 'screening',
      priority: 65,
      options: { ask: 'name', forwards: true },
      unless: [{ passedScreening: {} }],
    },
  ];

  test('a caller who passes is asked for no name, and is not asked again', async () => {
    const phone = await lab.phone('101', rules);
    const first = await lab.call('101', { steps: [...presses(5), isConnected] });
    expect(first).toMatchObject({ reached: ['trunk'], heard: ['to-call-this-number'], problems: [] });
    expect(await lab.call('101')).toMatchObject({ reached: ['trunk'], heard: [] });
    expect(await phone.endings()).toEqual(['forwarded', 'forwarded']);
  });

  test('a caller who fails leaves a message', async () => {
    const phone = await lab.phone('101', rules);
    const call = await lab.call('101', { steps: [...failsTwice, runs('VoiceMail')] });
    expect([call.reached, call.mailbox, await phone.endings()]).toEqual([[], '101', ['failed-screening']]);
  });
});

test.each([
  [['screening'], 'failed-screening'],
  [[], 'missed'],
])('with %j, a caller who is gone before the decision comes is reported as %s', async (rules, ending) => {
  const phone = await lab.phone('101', rules);
  await lab.withSides({}, async () => {
    const logged = lab.asterisk.log().length;
    lab.api.child.kill('SIGSTOP');
    const caller = await lab.dial('101');
    await expect.poll(() => lab.asterisk.log().slice(logged), { interval: 10 }).toContain('post,1(sip');
    await lab.asterisk.cli('channel request hangup all').finally(() => lab.api.child.kill('SIGCONT'));
    await caller.exited;
  });
  await expect.poll(phone.endings).toEqual([ending]);
});
