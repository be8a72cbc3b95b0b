// What Asterisk tells Ringstack of a call, and what it does when it gets no decision.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startLab } from '../../support/asterisk/lab.js';
import { after } from '../../support/asterisk/scenarios.js';
import { CALLER } from '../../support/client.js';

/** Each of these is set before an extension of its own asks. That extension logs it before and after. */
const OWN_OPTIONS = [
  ['hashcompat', 'yes'],
  ['hashcompat', 'legacy'],
  ['header', 'on'],
  ['proxy', 'http://127.0.0.1:9'],
  ['httpheader', 'Content-Type: application/json'],
  ['httpheader', 'Content-Type: text/xml'],
  ['httpheader', 'Authorization: Bearer own'],
];
const withOption = ([name, value], place) => `exten => 30${place},1,Set(CURLOPT(${name})=${value})
 same => n,Log(NOTICE,The option is \${CURLOPT(${name})}.)
 same => n,Gosub(ringstack-filter,s,1(101))
 same => n,Log(NOTICE,The option is \${CURLOPT(${name})}.)
 same => n,Dial(PJSIP/101)`;

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ extensions: ['[from-outside](+)', ...OWN_OPTIONS.map(withOption)].join('\n') });
});
afterAll(() => lab?.stop());

const VERIFIED = `<sip:${CALLER};verstat=TN-Validation-Passed@carrier.example>`;
const CLAIMS = ['P-Asserted-Identity: "Mum" <sip:+12025550177@carrier.example>', 'Priority: psap-callback'];

async function decisionOn(number, options) {
  const phone = await lab.phone('101', ['silent']);
  expect((await lab.call(number, options)).problems).toEqual([]);
  const [decision, ...others] = await phone.calls();
  expect(others).toEqual([]);
  return decision;
}

test.each([
  ['"Bob \\"B\\" O\'Neil, Jr. & Co"', 'Bob "B" O\'Neil, Jr. & Co'],
  ['"Zoë :) 100% (+1"', 'Zoë :) 100% (+1'],
  ['"}]\\\\ a=b&from=x"', '}]\\ a=b&from=x'],
])('the name %s comes as it is, with the number and verstat', async (written, name) => {
  expect(await decisionOn('101', { from: `${written} ${VERIFIED}` })).toMatchObject({
    caller: { number: CALLER, name },
    verification: 'passed',
  });
});

test('the number that was dialled comes, though the dialplan has gone on to another extension', async () => {
  expect(await decisionOn('+12025550101')).toMatchObject({ to: '+12025550101', busy: false });
});

test('a phone that is on another call is busy', async () => {
  const phone = await lab.phone('101', [{ strategy: 'reject', when: [{ busy: true }] }]);
  await lab.withSides({}, async () => {
    const first = await lab.dial('101', { steps: [after(/Executing .*refuse@/)] });
    await expect.poll(() => first.received().map(({ line }) => line)).toContain('SIP/2.0 200 OK');
    await Promise.all([(await lab.dial('101', { as: 'stranger' })).exited, first.exited]);
  });
  expect((await phone.calls()).map(({ busy, action }) => [busy, action])).toEqual([
    [true, 'reject'],
    [false, 'ring'],
  ]);
});

test("a trusted carrier's asserted identity and emergency callback count", async () => {
  expect(await decisionOn('101', { headers: CLAIMS })).toMatchObject({
    announcement: 'ringtone',
    caller: { number: '+12025550177', name: 'Mum' },
  });
});

test("nobody else's claims count", async () => {
  expect(
    await decisionOn('101', { as: 'stranger', from: VERIFIED, headers: [...CLAIMS, 'Privacy: id'] }),
  ).toMatchObject({
    announcement: 'silent',
    caller: { number: CALLER },
    verification: 'none',
  });
});

describe('without a decision, the phone rings and the log says why', () => {
  async function listen(handle) {
    const server = createServer(handle).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}`;
  }

  test.each([
    ['is down', async () => ({ RINGSTACK_URL: 'http://127.0.0.1:9' }), /no reply came/],
    [
      'is frozen',
      async () => ({ RINGSTACK_URL: await listen(() => {}) }),
      /timed out after 1\d\d\d milli.*no reply came/s,
    ],
    ['is not set up', async () => ({ RINGSTACK_URL: '' }), /no reply came from RINGSTACK_URL/],
    ['refuses the key', async () => ({ RINGSTACK_KEY: 'wrong' }), /The token is wrong/],
    [
      'is behind a proxy that fails',
      async () => ({ RINGSTACK_URL: await listen((_, reply) => reply.writeHead(502).end('<h1>"Bad" :)</h1>')) }),
      /is not Ringstack's/,
    ],
  ])('if Ringstack %s', async (_, globals, cause) => {
    await lab.phone('101', ['reject']);
    const { status, invites, problems } = await lab.withGlobals(await globals(), () => lab.call('101'));
    expect([status, invites[101][0].all('Alert-Info')]).toEqual([200, []]);
    expect(problems.join('\n')).toMatch(cause);
  });

  test("if Ringstack does not know the phone, which gets nothing of the previous phone's decision", async () => {
    await lab.phone('101', [{ strategy: 'forward', options: { to: '103' } }]);
    expect(await lab.call('101')).toMatchObject({
      reached: ['103'],
      problems: [expect.stringMatching(/There is no phone "103"/)],
    });
  });
});

test("Asterisk's own blacklist imports as Asterisk prints it", async () => {
  const { path } = await lab.phone('101', [{ strategy: 'reject', when: [{ groups: ['spam'] }] }]);
  for (const entry of ['2025550143 1', '+12025550199 "Loans, again"'])
    await lab.asterisk.cli(`database put blacklist ${entry}`);
  // With only loopback, every command first says that it has found no network.
  const list = (await lab.asterisk.cli('database show blacklist')).replace(/^No ethernet.*/, '');
  const report = await lab.api.ok('POST', `${path}/contacts/import?mode=replace-group&group=spam`, list);
  expect([report.imported, report.skipped, (await lab.call('101')).status]).toEqual([2, [], 603]);
});

test.each(OWN_OPTIONS.slice(0, -1).map((option, place) => [...option, `30${place}`]))(
  "the user's own CURLOPT(%s)=%s lets no rejected caller ring, and is there afterwards",
  async (name, _, number) => {
    const phone = await lab.phone('101', [{ strategy: 'reject', when: [{ numbers: [CALLER] }] }]);
    expect(await lab.call(number)).toMatchObject({ status: 603, problems: [] });
    const { log } = await lab.call(number, { from: '<sip:2001@carrier.example>' });
    expect(await phone.endings()).toEqual(['declined', 'answered']);
    const [before, afterwards] = log.match(/: The option is .*/g);
    // Asterisk cannot read a header back.
    if (name !== 'httpheader') expect(afterwards).toBe(before);
  },
);

test("the user's own Authorization header cannot be taken off, so the phone rings and the log says why", async () => {
  await lab.phone('101', ['reject']);
  const { reached, problems } = await lab.call(`30${OWN_OPTIONS.length - 1}`);
  expect([reached, problems]).toEqual([['101'], [expect.stringMatching(/The token is wrong/)]]);
});
