// Kamailio's stock config hands a call to a screener, which SIPp plays, and never loses it there.
import { expect, test } from 'vitest';
import { CALLER } from '../support/client.js';
import { freeUdpPort, NEVER_ANSWERS, refuses, refusesAfter } from '../support/sip.js';
import { CARRIER, SCREENER_IP, stockProxy } from '../support/stock.js';

const MOBILE = '+12025550199';
const screenThenForward = [
  { strategy: 'forward', options: { to: MOBILE } },
  { strategy: 'screening', priority: 65, options: { forwards: true } },
];
const screenerAt = (uri) => ({ around: { defines: { RINGSTACK_SCREENER: uri } } });
const comesBack = (callId, step = 'ring') => ({
  address: SCREENER_IP,
  headers: [`X-Ringstack-Call: ${callId}`, `X-Ringstack-Step: ${step}`],
});
const endingOf = (stock, id) => expect.poll(async () => (await stock.lastCall(id)).disposition);

test.each([
  ['is silent', async () => screenerAt(`sip:screen@127.0.0.1:${await freeUdpPort()}`), 'gave 408'],
  [
    'is down on TCP',
    async () => screenerAt(`sip:screen@127.0.0.1:${await freeUdpPort()};transport=tcp`),
    '(cannot be reached|gave 4)',
  ],
  // A label of over 63 letters is no name, so no name server is asked.
  ['has a name that does not resolve', () => screenerAt(`sip:screen@${'x'.repeat(64)}.invalid`), 'cannot be reached'],
  ...[
    '401 Unauthorized',
    '404 Not Found',
    '486 Busy Here',
    '488 Not Acceptable Here',
    '503 Unavailable',
    '603 Decline',
  ].map((status) => [`gives ${status}`, () => ({ screenerPlays: refuses(status) }), `gave ${status.slice(0, 3)}`]),
])('if the screener %s, the call goes on as the other rules decided', async (_, options, why) => {
  const stock = await stockProxy(await options());
  await stock.setRules('alice', 'screening', 'silent');
  const { all } = await stock.arriving(await stock.device('alice'), 'alice');
  expect(['Alert-Info', 'Diversion', 'X-Ringstack-Phone'].map(all)).toEqual([
    [expect.stringMatching(/silent/)],
    [],
    [],
  ]);
  await endingOf(stock, 'alice').toBe('answered');
  expect(stock.proxy.output()).toMatch(new RegExp(`The screener ${why}.* goes on unscreened`));

  await stock.setRules('bob', 'screening', { strategy: 'no-answer', options: { to: MOBILE } });
  await stock.device('bob', refuses('486 Busy Here'));
  await stock.arriving(stock.gateway, 'bob');
  await stock.setRules('carol', ...screenThenForward);
  expect((await stock.arriving(stock.gateway, 'carol')).all('Diversion')).toEqual([
    expect.stringMatching(/carol.*unconditional/),
  ]);
});

test.each([
  ['cancels', NEVER_ANSWERS, 487],
  ['is asked and then refused', refusesAfter('183 Session Progress', '603 Decline'), 603],
])('a caller who %s goes no further, and has not passed', async (_, screenerPlays, status) => {
  const stock = await stockProxy({ screenerPlays });
  const alice = await stock.device('alice');
  await stock.setRules('alice', 'screening');
  const { callId } = await stock.call('alice', { status });
  await endingOf(stock, 'alice').toBe('failed-screening');
  expect(alice.invite(callId)).toBeUndefined();
});

test('where the screener is the gateway too, its calls are screened like any other', async () => {
  const { screener, device, arriving, setRules } = await stockProxy();
  await device('alice');
  await setRules('alice', 'screening');
  // The first caller hangs up without passing, and dials again. The last one names a call that was never sent out.
  for (const options of [{}, {}, comesBack('unknown')])
    await arriving(screener, 'alice', { ...options, address: SCREENER_IP });
});

test('a screener that sends no headers gets its own caller through, once', async () => {
  const { screener, device, arriving, setRules } = await stockProxy();
  const alice = await device('alice');
  await setRules('alice', 'screening');
  await arriving(screener, 'alice');
  await arriving(screener, 'alice', { address: SCREENER_IP, from: '<sip:2025550166@carrier.example>' });
  await arriving(alice, 'alice', { address: SCREENER_IP });
  await arriving(screener, 'alice', { address: SCREENER_IP });
});

test('a call comes back with the identity that its carrier asserted, unless that was withheld or made up', async () => {
  const { screener, device, arriving, setRules } = await stockProxy();
  const alice = await device('alice');
  await setRules('alice', 'screening');
  const identities = [`P-Asserted-Identity: <tel:${CALLER}>`, `Remote-Party-ID: "$fU" <tel:${CALLER}>;privacy=off`];
  async function shown(address, ...more) {
    const { all } = await arriving(screener, 'alice', {
      address,
      from: '<sip:trunk@x>',
      headers: [...identities, ...more],
    });
    const back = comesBack(all('Call-ID')[0]);
    const invite = await arriving(alice, 'alice', {
      ...back,
      headers: [...back.headers, 'P-Asserted-Identity: <tel:+1>'],
    });
    return ['P-Asserted-Identity', 'Remote-Party-ID'].flatMap((name) =>
      invite.all(name).map((value) => `${name}: ${value}`),
    );
  }
  expect([await shown(CARRIER), await shown(CARRIER, 'Privacy: id'), await shown('127.0.0.1')]).toEqual([
    identities,
    [],
    [],
  ]);
});

test.each([
  ['forward', 'gateway'],
  ['ring', 'gateway'],
  ['voicemail', 'voicemail'],
])('a call that is screened before a forward, and comes back with the step %s, goes to the %s', async (step, next) => {
  const stock = await stockProxy();
  await stock.setRules('alice', ...screenThenForward);
  const { all } = await stock.arriving(stock.screener, 'alice');
  expect([all('X-Ringstack-Action'), all('X-Ringstack-Challenge')]).toEqual([['forward'], ['digit']]);
  await stock.arriving(stock[next], 'alice', comesBack(all('Call-ID')[0], step));
});
