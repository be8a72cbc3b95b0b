// Whoever upgrades the service and keeps the dialplan of 0.4.0 loses nothing. These calls read every key that it reads.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startLab } from '../../support/asterisk/lab.js';
import { isConnected, presses, refuses } from '../../support/asterisk/scenarios.js';
import { VIBRATE } from '../../support/chain.js';
import { CALLER } from '../../support/client.js';

const MOBILE = '+12025550199';

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ configs: 'test/release/0.4.0', globals: { RINGSTACK_DIGIT: 5 } });
});
afterAll(() => lab?.stop());

test('a call rings as the rules say, and history has its caller and its ending', async () => {
  const phone = await lab.phone('101', ['discreet']);
  const name = 'Bob :) "B", \x24{X}';
  await lab.api.ok('PUT', `${phone.path}/contacts/bob`, { name, numbers: [CALLER] });
  const from = `"Bob" <sip:${CALLER};verstat=TN-Validation-Passed@carrier.example>`;
  const { invites, problems } = await lab.call('+12025550101', { from });
  expect([invites[101][0].all('Alert-Info'), problems]).toEqual([VIBRATE, []]);
  expect(await phone.calls()).toMatchObject([
    { caller: { number: CALLER, name }, to: '+12025550101', verification: 'passed', disposition: 'answered' },
  ]);
});

test.each([
  [{ strategy: 'reject', options: { status: 404 } }, { status: 404, reached: [] }, 'declined'],
  [{ strategy: 'voicemail' }, { mailbox: '101', reached: [] }, 'voicemail'],
  [{ strategy: 'no-answer' }, { mailbox: '101', reached: ['101'] }, 'voicemail'],
])('%j is obeyed and reported', async (rule, seen, ending) => {
  const phone = await lab.phone('101', [rule]);
  expect(await lab.call('101', { sides: { 101: refuses('486 Busy Here') } })).toMatchObject(seen);
  expect(await phone.endings()).toEqual([ending]);
});

test.each([
  ['forward', 'unconditional'],
  ['no-answer', 'no-answer'],
])('%s sends the call on, with its reason', async (strategy, reason) => {
  const phone = await lab.phone('101', [{ strategy, options: { to: MOBILE } }]);
  const [invite] = (await lab.call('101', { sides: { 101: refuses('486 Busy Here') } })).invites.trunk;
  expect([invite.line, invite.all('Diversion'), await phone.endings()]).toEqual([
    expect.stringContaining(MOBILE),
    [expect.stringContaining(`reason=${reason}`)],
    ['forwarded'],
  ]);
});

test('a screened caller who passes rings, and an emergency callback is not asked', async () => {
  await lab.phone('101', ['screening']);
  const screened = await lab.call('101', { steps: [...presses(5), isConnected] });
  const urgent = await lab.call('101', { headers: ['Priority: psap-callback'] });
  expect([screened.reached, urgent.reached, urgent.heard]).toEqual([['101'], ['101'], []]);
});

test('the codes switch quiet mode, and say the result', async () => {
  await lab.phone('101');
  for (const [code, said] of [
    ['*78', 'activated'],
    ['*76', 'de-activated'],
  ])
    expect((await lab.call(code, { as: '101', stays: 10_000 })).heard).toEqual(['do-not-disturb', said]);
});
