// Every call reports how it ended.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startLab } from '../../support/asterisk/lab.js';
import { hangsUp, isConnected, refuses, ringsOut } from '../../support/asterisk/scenarios.js';

const forward = (to) => ({ strategy: 'forward', options: { to } });
const noAnswer = (to?) => ({ strategy: 'no-answer', options: { to } });
const busy = refuses('486 Busy Here');

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab();
});
afterAll(() => lab?.stop());

test.each([
  ['answered', 'is picked up', '101', [], {}],
  ['answered', 'is ended by the phone', '101', [], { sides: { 101: hangsUp(isConnected) }, stays: 5_000 }],
  ['missed', 'the caller gives up', '101', [noAnswer()], { sides: { 101: ringsOut }, givesUp: true }],
  ['missed', 'finds no phone', '104', [], {}],
  ['declined', 'finds the phone busy', '101', [], { sides: { 101: busy } }],
  ['declined', 'the phone declines', '101', [], { sides: { 101: refuses('603 Decline') } }],
  ['declined', 'a rule rejects', '101', ['reject'], {}],
  ['declined', 'finds no mailbox', '103', ['voicemail'], {}],
  ['missed', 'finds the phone away and no mailbox', '103', [noAnswer()], { sides: { 103: refuses('480 Away') } }],
  ['declined', 'finds the phone busy and no mailbox', '103', [noAnswer()], { sides: { 103: busy } }],
  ['voicemail', 'goes to a mailbox elsewhere', '101', [{ strategy: 'voicemail', options: { to: '+12025550199' } }], {}],
  ['voicemail', 'goes there at once', '101', ['voicemail'], {}],
  ['voicemail', 'goes there after ringing', '101', [noAnswer()], { sides: { 101: busy } }],
  ['voicemail', 'cannot be forwarded', '101', [forward('4711')], {}],
  ['forwarded', 'is answered on a mobile', '101', [forward('+12025550199')], {}],
  ['forwarded', 'finds that mobile busy', '101', [noAnswer('+12025550199')], { sides: { 101: busy, trunk: busy } }],
  [
    'forwarded',
    'the phone redirects',
    '101',
    [],
    { sides: { 101: refuses('302 Moved', 'Contact: <sip:+12025550199@x>') } },
  ],
])('%s: a call that %s', async (ending, _, id, rules, options) => {
  const phone = await lab.phone(id, rules);
  await lab.call(id, options);
  expect(await phone.endings()).toEqual([ending]);
});

test('each phone that a call meets has its own ending', async () => {
  const phones = [await lab.phone('101', [noAnswer('102')]), await lab.phone('102')];
  await lab.call('101', { sides: { 101: busy } });
  expect(await Promise.all(phones.map((phone) => phone.endings()))).toEqual([['forwarded'], ['answered']]);
});

test('a phone that rings out is not given the decline of the phone before it', async () => {
  await lab.phone('101', [noAnswer('103')]);
  const second = await lab.phone('103', [{ strategy: 'no-answer', options: { seconds: 5 } }]);
  await lab.call('101', { sides: { 101: refuses('603 Decline'), 103: ringsOut } });
  expect(await second.endings()).toEqual(['missed']);
});

/** Stands between Asterisk and Ringstack. `handle` gets each request, its reply, and a function that passes it on. */
async function throughProxy(handle, work) {
  const proxy = createServer((incoming, reply) => {
    const { url, method, headers } = incoming;
    const passOn = () => incoming.pipe(request(lab.api.url + url, { method, headers }, (answer) => answer.pipe(reply)));
    handle(incoming, reply, passOn);
  });
  await once(proxy.listen(8080, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close().closeAllConnections());
  return lab.withGlobals({ RINGSTACK_URL: 'http://127.0.0.1:8080' }, work);
}

test('a caller who hangs up while Ringstack is asked has been missed', async () => {
  const phone = await lab.phone('101');
  const hangUpFirst = async ({ url }, _, passOn) => {
    if (url.endsWith('/sip')) await lab.asterisk.cli('channel request hangup all');
    passOn();
  };
  const { reached } = await throughProxy(hangUpFirst, () => lab.call('101'));
  expect([reached, await phone.endings()]).toEqual([[], ['missed']]);
});

test.each([
  ['is never answered', () => {}, /timed out/],
  [
    'is refused',
    (reply) => reply.writeHead(503).end('{"detail":"It is down."}'),
    /disposition failed for 101: It is down/,
  ],
])('a report that %s changes no call, and the log says so', async (_, answerReport, cause) => {
  const reports = [];
  const handle = ({ url }, reply, passOn) =>
    url.endsWith('/disposition') ? answerReport(reply, reports.push(url)) : passOn();
  await lab.phone('101', [{ strategy: 'reject', options: { status: 404 } }]);
  const { status, problems } = await throughProxy(handle, () => lab.call('101'));
  expect([status, reports.length, problems]).toEqual([404, 1, [expect.stringMatching(cause)]]);
});

test("a Diversion names the extension that is a phone's number", async () => {
  await lab.phone('101', [forward('+12025550199')], { number: '2001' });
  expect((await lab.call('101')).invites.trunk[0].all('Diversion')).toEqual([expect.stringContaining('sip:2001@')]);
});
