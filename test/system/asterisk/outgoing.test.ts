// ringstack-outgoing says whom a phone has called.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startLab } from '../../support/asterisk/lab.js';
import { after, refuses } from '../../support/asterisk/scenarios.js';
import { blocks, read } from '../../support/docs.js';

const DOCUMENTED = blocks(read('docs/asterisk.md'), 'ini').find((block) => block.startsWith('[to-carrier]'));
const EXTENSIONS = `${DOCUMENTED}
[internal](+)
include => to-carrier
exten => _8.,1,Gosub(ringstack-outgoing,s,1(\${EXTEN:1}))
 same => n,Dial(PJSIP/2025550100@trunk)
exten => 715,1,Gosub(ringstack-outgoing,s,1(15,,emergency))
 same => n,Dial(PJSIP/15@trunk)
[outbound](+)
exten => _+1X.,1,Goto(to-carrier,9\${EXTEN},1)
[to-carrier](+)
exten => _9+X.,1,Goto(9\${EXTEN:2},1)
[from-outside](+)
exten => 200,1,Gosub(ringstack-filter,s,1(home))
 same => n,Dial(PJSIP/101)`;
const WITHHELD = '"Anonymous" <sip:anonymous@anonymous.invalid>';
const knownOnly = [{ strategy: 'reject', unless: [{ callback: {} }] }];

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ extensions: EXTENSIONS, pjsip: '[102](+)\nset_var=RINGSTACK_PHONE=home' });
});
afterAll(() => lab?.stop());

const isKnown = async ({ path }, from) =>
  (await lab.api.ok('POST', `${path}/preview`, { from })).trace.some(({ reason }) => reason === 'caller-excepted');
const emergencyUntil = async ({ path }) => (await lab.api.ok('GET', path)).emergencyUntil;

test.each([
  ['answers', {}],
  ['is busy', { trunk: refuses('486 Busy Here') }],
])('a number that was dialled, and %s, may call back', async (_, sides) => {
  await lab.phone('home', knownOnly);
  expect((await lab.call('200')).status).toBe(603);
  expect(await lab.call('92025550143', { as: '101', sides })).toMatchObject({ reached: ['trunk'], problems: [] });
  expect((await lab.call('200')).reached).toEqual(['101']);
});

test("with no phone named, a call counts for the endpoint's RINGSTACK_PHONE, or else for the endpoint", async () => {
  const [home, desk] = [await lab.phone('home', knownOnly), await lab.phone('101', knownOnly)];
  await lab.call('82025550101', { as: '101' });
  await lab.call('82025550102', { as: '102' });
  const known = [home, desk].flatMap((phone) => ['2025550101', '2025550102'].map((from) => isKnown(phone, from)));
  expect(await Promise.all(known)).toEqual([false, true, true, false]);
});

test('what is dialled stays text', async () => {
  const desk = await lab.phone('101', knownOnly);
  const { reached, problems } = await lab.call('82025550143&emergency=true', { as: '101' });
  expect([reached, problems, await emergencyUntil(desk)]).toEqual([['trunk'], [], null]);
});

test.each([
  ['a rule', [{ strategy: 'forward', options: { to: '2025550199' } }], {}],
  ['the phone itself', [], { 101: refuses('302 Moved', 'Contact: <sip:92025550199@127.0.0.1>') }],
])('a call that %s forwards is no outgoing call', async (_, rules, sides) => {
  const home = await lab.phone('home', [...rules, { ...knownOnly[0], when: [{ numbers: ['2025550199'] }] }]);
  expect((await lab.call('200', { sides })).reached).toContain('trunk');
  expect(await isKnown(home, '2025550199')).toBe(false);
});

test.each([
  ['911', '101'],
  ['715', '102'],
])('a call to %s counts while it still goes on, and a withheld call then rings', async (number, as) => {
  const home = await lab.phone('home', ['reject']);
  const { reached, problems } = await lab.withSides({}, async () => {
    const caller = await lab.dial(number, { as, steps: [after(/Remote UNIX connection disconnected/)] });
    await expect.poll(() => emergencyUntil(home)).not.toBe(null);
    // Any command leaves a line in the log, which is the caller's cue to hang up.
    await lab.asterisk.cli('core show version');
    expect(await caller.exited).toBe(0);
  });
  expect([reached, problems]).toEqual([['trunk'], []]);
  expect((await lab.call('200', { from: WITHHELD })).reached).toEqual(['101']);
});

test('with Ringstack down, calls go out', async () => {
  for (const number of ['911', '92025550143']) {
    const call = await lab.withGlobals({ RINGSTACK_URL: 'http://127.0.0.1:9' }, () => lab.call(number, { as: '101' }));
    expect([call.status, call.reached]).toEqual([200, ['trunk']]);
  }
});

test('a report that is refused changes no call, and the log says why', async () => {
  const wrongKey = { RINGSTACK_KEY: 'wrong' };
  const { status, reached, problems } = await lab.withGlobals(wrongKey, () => lab.call('92025550143', { as: '101' }));
  expect([status, reached, problems]).toEqual([
    200,
    ['trunk'],
    [expect.stringMatching(/outgoing failed for home: .*token/)],
  ]);
});

test('with Ringstack frozen, an emergency call is answered while its report is still held', async () => {
  const held = [];
  const frozen = createServer((_, reply) => held.push(reply)).listen(0, '127.0.0.1');
  await once(frozen, 'listening');
  onTestFinished(() => frozen.close().closeAllConnections());
  const dialsAndIsAnswered = async () => {
    const caller = await lab.dial('911', { as: '101' });
    await expect.poll(() => held.length > 0 && caller.received().some(({ line }) => / 200 /.test(line))).toBe(true);
    expect(held[0].destroyed).toBe(false);
    held[0].end();
    await caller.exited;
  };
  const globals = { RINGSTACK_URL: `http://127.0.0.1:${frozen.address().port}` };
  await lab.withGlobals(globals, () => lab.withSides({}, dialsAndIsAnswered));
});
