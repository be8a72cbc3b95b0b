// With RINGSTACK_REPORT, Kamailio says how each call ended.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { TOKEN } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { read } from '../support/docs.js';
import { NEVER_ANSWERS, refuses } from '../support/sip.js';
import { stockProxy } from '../support/stock.js';

const forward = (to) => ({ strategy: 'forward', options: { to } });
const noAnswer = (to?) => ({ strategy: 'no-answer', options: { to } });
const busy = refuses('486 Busy Here');
const UNREGISTERED = null;

/** Each case has a phone of its own, which is told of its ending exactly once. */
async function expectEndings(proxy, cases) {
  for (const [index, [ending, rules, plays, status]] of cases.entries()) {
    const id = `p${index}`;
    await proxy.setRules(id, ...rules);
    if (plays !== UNREGISTERED) await proxy.device(id, plays);
    await proxy.call(id, { status });
    await expect.poll(async () => (await proxy.lastCall(id)).disposition, { message: `case ${index}` }).toBe(ending);
  }
  expect(proxy.proxy.output()).not.toMatch(/ERROR|no disposition|is lost/);
}

test('with no voicemail server', async () => {
  await expectEndings(await stockProxy({ switches: [] }), [
    ['answered', [], undefined, 200],
    ['missed', [noAnswer('+12025550199')], NEVER_ANSWERS, 487],
    ['missed', [], UNREGISTERED, 404],
    ['missed', [], refuses('480 Away'), 480],
    ['missed', [noAnswer()], refuses('480 Away'), 486],
    ['missed', [noAnswer()], UNREGISTERED, 486],
    ['declined', [noAnswer()], busy, 486],
    ['voicemail', [{ strategy: 'voicemail', options: { to: '+12025550199' } }], UNREGISTERED, 200],
    ['declined', [], busy, 486],
    ['declined', [], refuses('603 Decline'), 603],
    ['declined', ['reject'], UNREGISTERED, 603],
    ['declined', ['voicemail'], UNREGISTERED, 486],
    ['forwarded', [forward('+12025550199')], UNREGISTERED, 200],
    ['forwarded', [noAnswer('+12025550199')], busy, 200],
  ]);
});

test.each(['docs', 'test/release/0.4.0'])(
  "with the stock config's voicemail, the steps of 0.4.0 and the file in %s",
  async (configs) => {
    await expectEndings(await stockProxy({ configs, steps: read('test/release/0.4.0/kamailio/steps.diff') }), [
      ['voicemail', ['voicemail'], UNREGISTERED, 200],
      ['voicemail', [noAnswer()], refuses('603 Decline'), 200],
      ['voicemail', [], busy, 200],
      ['voicemail', [], UNREGISTERED, 200],
    ]);
  },
);

test('each phone that a call meets has its own ending, and a screened call is left to the screener', async () => {
  const { setRules, device, call, lastCall, addressOf } = await stockProxy();
  await setRules('carol', 'screening');
  await call('carol');
  await setRules('alice', noAnswer(addressOf('bob')));
  await setRules('bob');
  await Promise.all([device('alice', busy), device('bob')]);
  await call('alice');
  const endings = () => Promise.all(['alice', 'bob', 'carol'].map(async (id) => (await lastCall(id))?.disposition));
  await expect.poll(endings).toEqual(['forwarded', 'answered', null]);
});

test('without the define, nothing is reported', async () => {
  const { api, setRules, call, lastCall } = await stockProxy({ without: ['RINGSTACK_REPORT'] });
  await setRules('alice', 'reject');
  await call('alice', { status: 603 });
  // This takes a second, in which a report would have come.
  await api.send('POST', '/v1/phones/alice/disposition', { callId: 'none', disposition: 'missed' });
  expect((await lastCall('alice')).disposition).toBe(null);
});

test('no worker waits for a report', async () => {
  const api = await startCommand({ token: TOKEN });
  const held = [];
  const front = createServer((incoming, reply) => {
    const { url, method, headers } = incoming;
    if (url.endsWith('/disposition')) return held.push(reply);
    incoming.pipe(request(api.url + url, { method, headers }, (answer) => answer.pipe(reply)));
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => front.close().closeAllConnections());
  const { setRules, call } = await stockProxy({
    around: { api: { ...api, url: `http://127.0.0.1:${front.address().port}` } },
  });
  await setRules('alice', 'reject');
  await call('alice', { status: 603 });
  await expect.poll(() => held.length).toBe(1);
  // These are more calls than there are workers, and the first report is still held when they are through.
  for (let count = 0; count < 4; count++) await call('alice', { status: 603 });
  expect(held.map(({ destroyed }) => destroyed)).toEqual([false]);
});
