// *78, *79 and *76.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ADDRESSES, endpoint, startLab } from '../../support/asterisk/lab.js';
import { hears } from '../../support/asterisk/scenarios.js';

const EXTENSIONS = `[internal](+)
exten => *1,1,Gosub(ringstack-quiet,s,1(toggle))
exten => *2,1,Gosub(ringstack-quiet,s,1(loud))`;

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({
    extensions: EXTENSIONS,
    pjsip: endpoint('study', ADDRESSES.study, 'context=internal', 'set_var=RINGSTACK_PHONE=home'),
  });
});
afterAll(() => lab?.stop());

const isQuiet = async ({ path }) => (await lab.api.ok('GET', `${path}/quiet`)).enabled;

test('the codes switch the phone that dials them, whoever it says that it is, and say the result', async () => {
  const [own, other] = [await lab.phone('101'), await lab.phone('102')];
  for (const [code, enabled] of [
    ['*78', true],
    ['*78', true],
    ['*79', false],
    ['*76', true],
    ['*76', false],
  ]) {
    const { heard, problems } = await lab.call(code, { as: '101', from: '<sip:102@pbx>', stays: 10_000 });
    expect([await isQuiet(own), await isQuiet(other), heard, problems], code).toEqual([
      enabled,
      false,
      ['do-not-disturb', enabled ? 'activated' : 'de-activated'],
      [],
    ]);
  }
});

test('a code that fails says so', async () => {
  const { heard, problems } = await lab.call('*78', { as: '103', steps: [hears('')] });
  expect([heard[0], problems[0]]).toEqual(['im-sorry', expect.stringMatching(/There is no phone "103"/)]);
});

test("a forward to a code does not switch the caller's phone", async () => {
  const caller = await lab.phone('102');
  await lab.phone('101', [{ strategy: 'forward', options: { to: '*78' } }]);
  const { heard } = await lab.call('101', { as: '102', steps: [hears('')] });
  expect([await isQuiet(caller), heard[0]]).toEqual([false, 'im-sorry']);
});

test("a code of one's own switches the phone that its endpoint names", async () => {
  const [line, own] = [await lab.phone('home'), await lab.phone('study')];
  const { problems } = await lab.call('*1', { as: 'study', steps: [hears('do-not-disturb')] });
  expect([await isQuiet(line), await isQuiet(own), problems]).toEqual([true, false, []]);
});

test('a code with a wrong argument says what it takes', async () => {
  const { heard, problems } = await lab.call('*2', { as: 'study', steps: [hears('')] });
  expect([heard[0], problems[0]]).toEqual(['im-sorry', expect.stringMatching(/takes on, off or toggle/)]);
});
