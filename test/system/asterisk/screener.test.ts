// SIPp caller → Kamailio → Asterisk as its screener → Kamailio → SIPp phone, set up as docs/kamailio.md says.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ADDRESSES, startLab } from '../../support/asterisk/lab.js';
import {
  after,
  answers,
  failsTwice,
  hears,
  isConnected,
  press,
  presses,
  refuses,
  saysName,
} from '../../support/asterisk/scenarios.js';
import { CALLER } from '../../support/client.js';
import { blocks, read } from '../../support/docs.js';
import { stockProxy } from '../../support/stock.js';

const PORT = 5080;
const STEPS = read('docs/kamailio.md').split('\n## Screening\n')[1];
const PJSIP = blocks(STEPS, 'ini')[0].replace('192.0.2.1:5060', `127.0.0.1:${PORT}`).replace('192.0.2.1', '127.0.0.1');
const DEFINES = Object.fromEntries(
  [...STEPS.matchAll(/^#!define (\w+) "(.*)"/gm)].map(([, name, value]) => [
    name,
    value.replace('192.0.2.20', '127.0.0.1'),
  ]),
);
const SILENT = ['<urn:alert:priority:low>;info=silent'];
const passes = [...presses(5), isConnected];
const busy = refuses('486 Busy Here');

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ pjsip: PJSIP, globals: { RINGSTACK_DIGIT: 5 } });
});
afterAll(() => lab?.stop());

/** The lab's `trunk` is Kamailio's gateway, and `elsewhere` its voicemail server. */
async function chain(rules, { withVoicemail = true, switches = [] } = {}) {
  const defines = { ...DEFINES, ...(withVoicemail && { RINGSTACK_VOICEMAIL: `${ADDRESSES.elsewhere}:5060` }) };
  const around = { api: lab.api, port: PORT, gateway: `${ADDRESSES.trunk}:5060`, defines };
  const proxy = await stockProxy({ switches, around });
  await proxy.register('101', `sip:101@${ADDRESSES[101]}:5060`);
  const call = (options) => lab.call('101', { via: `127.0.0.1:${PORT}`, ...options });
  return { call, proxy, phone: await lab.phone('101', rules) };
}

test('a first-time caller who passes is one call, which keeps its decision and its verstat', async () => {
  const { call, phone } = await chain(['screening', { strategy: 'silent', unless: [{ repeat: {} }] }]);
  const from = `"Bob" <sip:${CALLER};verstat=TN-Validation-Passed@carrier.example>`;
  const { reached, invites, problems } = await call({ from, steps: passes });
  const [{ all }] = invites[101];
  expect([reached, all('Alert-Info'), all('Diversion'), all('X-Ringstack-Call'), problems]).toEqual([
    ['101'],
    SILENT,
    [],
    [],
    [],
  ]);
  expect(all('From')[0]).toContain(`"Bob" <sip:${CALLER}@`);
  expect(await phone.calls()).toMatchObject([{ verification: 'passed', disposition: 'answered' }]);
});

test('a decision is kept although the rules change while the caller is asked', async () => {
  const { call, phone } = await chain(['screening', 'silent']);
  const logged = lab.asterisk.log().length;
  const calling = call({ steps: [after(/Remote UNIX connection disconnected/), press(5), isConnected] });
  await expect.poll(() => lab.asterisk.log().slice(logged)).toContain("Playing 'to-call");
  await lab.api.ok('PUT', `${phone.path}/strategies`, { strategies: ['reject'] });
  // Any command leaves a line in the log, which is the caller's cue.
  await lab.asterisk.cli('core show version');
  expect((await calling).invites[101][0].all('Alert-Info')).toEqual(SILENT);
});

test('only the screener can claim that a caller has passed', async () => {
  const { call, phone } = await chain(['screening']);
  await call({ steps: [hears('to-call')] });
  const [callId] = /(?<=callId=)[^&]+(?=&disposition)/.exec(
    lab.asterisk
      .log()
      .split('post,1(')
      .findLast((part) => /&disposition=/.test(part)),
  );
  const { reached, heard } = await call({
    headers: [`X-Ringstack-Call: ${callId}`, 'X-Ringstack-Step: ring'],
    steps: [hears('')],
  });
  expect([reached, heard[0], await phone.endings()]).toEqual([
    [],
    'to-call-this-number',
    ['failed-screening', 'failed-screening'],
  ]);
});

test.each([
  ["Kamailio's voicemail", true, ['elsewhere'], undefined],
  ["Asterisk's, if Kamailio has none", false, [], '101'],
])('a caller who fails is not forwarded, and leaves a message in %s', async (_, withVoicemail, reached, mailbox) => {
  const { call, phone } = await chain(['screening', { strategy: 'no-answer', options: { to: '+12025550199' } }], {
    withVoicemail,
  });
  expect(await call({ steps: [...failsTwice, after(/basic-bridge|Playing 'vm-theperson/)] })).toMatchObject({
    reached,
    mailbox,
  });
  expect(await phone.endings()).toEqual(['failed-screening']);
});

test.each([
  [{ to: '+12025550199' }, 'trunk', 'forwarded'],
  [{}, 'elsewhere', 'voicemail'],
])('no-answer with %j still applies', async (options, next, ending) => {
  const { call, phone } = await chain(['screening', { strategy: 'no-answer', options }]);
  const { reached, invites } = await call({ steps: passes, sides: { 101: busy } });
  expect([reached, invites[next][0].all('Alert-Info'), await phone.endings()]).toEqual([['101', next], [], [ending]]);
});

test('the next phone of the proxy still learns what the carrier said of the caller', async () => {
  const { call, proxy } = await chain([
    'screening',
    { strategy: 'no-answer', options: { to: `sip:102@127.0.0.1:${PORT}` } },
  ]);
  await proxy.register('102', `sip:102@${ADDRESSES[102]}:5060`);
  const next = await lab.phone('102');
  const headers = ['P-Asserted-Identity: <sip:+12025550177;verstat=TN-Validation-Passed@carrier.example>'];
  expect((await call({ headers, steps: passes, sides: { 101: busy } })).reached).toEqual(['101', '102']);
  expect(await next.calls()).toMatchObject([{ caller: { number: '+12025550177' }, verification: 'passed' }]);
});

test.each([
  ['takes the call', answers(hears('followme/call-from'), press(1)), ['101'], 'answered', true],
  ['turns it down', answers(hears('followme/call-from'), press(2)), ['101', 'elsewhere'], 'voicemail', true],
  // The name must not be played to a mailbox, although the stock config sends a busy phone's calls there by itself.
  ['is busy', busy, ['101', 'elsewhere'], 'voicemail', false],
])('a caller says their name, and the owner %s', async (_, owner, wanted, ending, hearsName) => {
  const { call, phone } = await chain([{ strategy: 'screening', options: { ask: 'name' } }], {
    switches: ['WITH_VOICEMAIL'],
  });
  const steps = [...presses(5), ...saysName, press('pound'), isConnected];
  const { reached, heard } = await call({ steps, sides: { 101: owner } });
  expect([reached, heard.includes('followme/call-from'), await phone.endings()]).toEqual([wanted, hearsName, [ending]]);
});

test('with the number only in P-Asserted-Identity, the phone still gets it', async () => {
  const { call } = await chain(['screening']);
  const identity = `"Bob" <sip:${CALLER}@carrier.example>`;
  const { invites } = await call({
    from: '<sip:account@carrier.example>',
    headers: [`P-Asserted-Identity: ${identity}`],
    steps: passes,
  });
  expect(invites[101][0].all('P-Asserted-Identity')).toEqual([identity]);
});

test.each([
  ['passes', passes, 'trunk', 'forwarded'],
  ['fails', [...failsTwice, isConnected], 'elsewhere', 'failed-screening'],
])('before a forward, a caller who %s goes on as they should', async (_, steps, next, ending) => {
  const { call, phone } = await chain([
    { strategy: 'forward', options: { to: '+12025550199' } },
    { strategy: 'screening', priority: 65, options: { forwards: true } },
  ]);
  expect([(await call({ steps })).reached, await phone.endings()]).toEqual([[next], [ending]]);
});
