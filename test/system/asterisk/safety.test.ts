// What a caller, or whoever answers a forward, must not be able to do.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ADDRESSES, endpoint, startLab } from '../../support/asterisk/lab.js';
import { refuses } from '../../support/asterisk/scenarios.js';
import { CALLER } from '../../support/client.js';

const MOBILE = '+12025550199';
const ELSEWHERE = `sip:bob@${ADDRESSES.elsewhere}`;
const forward = (to) => ({ strategy: 'forward', options: { to } });
const hops = (count, name = '') =>
  Array.from({ length: count }, (_, n) => `${name}<sip:+1202555011${n}@other.example>;reason=unconditional`);

// 301 and 302 use CURL() after asking. +12025550198 is a mobile that forwards to 101, as this same Asterisk.
const EXTENSIONS = `[from-outside](+)
exten => 301,1,Set(CURLOPT(userpwd)=own:secret)
 same => n,Goto(302,1)
exten => 302,1,Gosub(ringstack-ask,s,1(101))
 same => n,Set(PAGE=\${CURL(http://127.0.0.1:8080/\${CURLOPT(httptimeout)})})
 same => n,Busy()
[outbound](+)
exten => +12025550198,1,Dial(PJSIP/101@itself)`;

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ extensions: EXTENSIONS, pjsip: endpoint('itself', '127.0.0.1') });
});
afterAll(() => lab?.stop());

test.each([
  '19005550100%40trunk',
  '101&PJSIP/102',
  '101&PJSIP/19005550100%40trunk',
  '101/sip%3A19005550100%40127.0.0.5',
  '1trunk)%3A1',
  '101)%3A0%3A3&PJSIP/102',
  '101%22%20%7C%20%221',
  '101%24%7BEXTEN%7D',
  '101%5EPJSIP/102',
])('dialling %s reaches nobody', async (number) => {
  await lab.phone('101');
  expect(await lab.call(number, { as: 'stranger' })).toMatchObject({ status: 404, reached: [] });
});

describe('a forward to a SIP address', () => {
  const challenges = refuses('401 Unauthorized', 'WWW-Authenticate: Digest realm="asterisk", nonce="1"');

  test('offers that host no login', async () => {
    await lab.phone('101', [forward(ELSEWHERE)]);
    const { status, invites } = await lab.call('101', { sides: { elsewhere: challenges } });
    expect([status, invites.elsewhere.map(({ all }) => all('Authorization'))]).toEqual([480, [[]]]);
  });

  test('is not made through an endpoint that has one', async () => {
    await lab.phone('101', [forward(ELSEWHERE)]);
    expect(await lab.withGlobals({ RINGSTACK_URI_ENDPOINT: 'trunk' }, () => lab.call('101'))).toMatchObject({
      reached: [],
      mailbox: '101',
      problems: expect.arrayContaining([expect.stringMatching(/must have no outbound_auth/)]),
    });
  });

  test('cannot be redirected to the trunk by that host', async () => {
    await lab.phone('101', [forward(ELSEWHERE)]);
    const redirects = refuses('302 Moved', 'Contact: <sip:+19005550100@127.0.0.1>');
    expect((await lab.call('101', { sides: { elsewhere: redirects } })).reached).toEqual(['elsewhere']);
  });
});

test.each([
  'a" | "1',
  'psap-callback" = "psap-callback',
  'x):0:0',
  '\x24{SET(RINGSTACK_URL=)}',
  '1?Return(emergency=true)',
])('the text %s is no expression, in any header', async (text) => {
  const phone = await lab.phone('101', ['reject']);
  const headers = ['Priority', 'Privacy', 'History-Info', 'P-Asserted-Identity'].map((name) => `${name}: ${text}`);
  const from = `"${text.replaceAll('"', '\\"')}" <sip:${CALLER}@carrier.example>`;
  const { status, problems } = await lab.call('101', { from, headers });
  expect([status, problems]).toEqual([603, []]);
  expect(await phone.calls()).toMatchObject([{ caller: { number: CALLER, name: text } }]);
});

test.each([600, 5_000])('a caller cannot get past the rules with headers of %d bytes', async (length) => {
  const phone = await lab.phone('101', [{ strategy: 'reject', when: [{ numbers: [CALLER] }] }]);
  const name = `"${'%'.repeat(length)}" `;
  const headers = [`Diversion: ${hops(1, name)}`, `History-Info: ${hops(1, name)}`];
  expect((await lab.call('101', { as: 'stranger', from: `${name}<sip:${CALLER}@x>`, headers })).status).toBe(603);
  expect(await phone.calls()).toMatchObject([{ verification: 'none' }]);
});

test.each([
  [`"Bob" <sip:${CALLER}@carrier.example>`, ['Privacy: id']],
  [
    '<sip:anonymous@anonymous.invalid>',
    [`P-Asserted-Identity: "Bob" <tel:${CALLER}>`, 'Privacy: none', 'Privacy: User'],
  ],
])('a withheld caller is anonymous, and is neither stored nor shown: %s', async (from, headers) => {
  const phone = await lab.phone('101', [{ strategy: 'silent', when: [{ anonymous: true }] }]);
  const [invite] = (await lab.call('101', { from, headers })).invites[101];
  const calls = await phone.calls();
  expect(calls).toMatchObject([{ announcement: 'silent' }]);
  expect(JSON.stringify([calls, invite.all('From'), invite.all('P-Asserted-Identity')])).not.toMatch(/5550143|Bob/);
});

describe('a loop ends', () => {
  const history = Array.from({ length: 6 }, (_, n) => `<sip:20${n}@other.example>;index=1${'.1'.repeat(n)}`);

  test.each([
    ['four diversions', [`Diversion: ${hops(4)}`], 'trunk'],
    ['five in one header', [`Diversion: ${hops(5)}`], '101'],
    ['five headers', hops(5).map((hop) => `Diversion: ${hop}`), '101'],
    ['a counter of five', [`Diversion: ${hops(1)};counter=5`], '101'],
    ['five in History-Info', [`History-Info: ${history}`], '101'],
  ])('after %s from another system', async (_, headers, reached) => {
    await lab.phone('101', [forward(MOBILE)]);
    expect((await lab.call('101', { as: 'stranger', headers })).reached).toEqual([reached]);
  });

  test('when a forward of our own is the fifth', async () => {
    await lab.phone('101', [forward('102')]);
    await lab.phone('102', [forward(MOBILE)]);
    expect((await lab.call('101', { headers: [`Diversion: ${hops(4)}`] })).reached).toEqual(['102']);
  });

  test('between two phones, of which one rings or takes a message', async () => {
    await lab.phone('101', [forward('102')]);
    await lab.phone('102', [forward('101')]);
    expect((await lab.call('+12025550101')).reached).toEqual(['101']);
    await lab.phone('101', [{ strategy: 'voicemail', options: { to: '102' } }]);
    expect(await lab.call('+12025550101')).toMatchObject({ reached: [], mailbox: '101' });
  });

  test('through a mobile that forwards back', async () => {
    const phone = await lab.phone('101', [forward('+12025550198')]);
    expect((await lab.call('101')).reached).toEqual(['101']);
    expect((await phone.calls()).map(({ action }) => action)).toEqual(['ring', ...Array(4).fill('forward')]);
  });
});

test("the key reaches neither the log nor a later CURL(), which keeps the dialplan's own login", async () => {
  const requests = [];
  const server = createServer(({ url, headers }, reply) => {
    requests.push([Number(url.slice(1)), atob(headers.authorization?.slice('Basic '.length) ?? '')]);
    reply.end();
  });
  await once(server.listen(8080, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const phone = await lab.phone('101');
  const logs = [(await lab.call('301')).log, (await lab.call('302')).log];
  logs.push((await lab.withGlobals({ RINGSTACK_URL: 'http://127.0.0.1:9' }, () => lab.call('101'))).log);

  expect(await phone.calls()).toHaveLength(2);
  expect(requests).toEqual([
    [180, 'own:secret'],
    [180, expect.stringMatching(/^:?$/)],
  ]);
  expect(logs.join()).toContain('post@ringstack-steps');
  expect(logs.join()).not.toContain(lab.key);
});
