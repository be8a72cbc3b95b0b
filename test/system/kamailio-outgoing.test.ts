// Kamailio reports the calls that its own phones make to the gateway.
import { expect, test } from 'vitest';
import { startBaresip } from '../support/baresip.js';
import { ALICE, CALLER } from '../support/client.js';
import { stockProxy } from '../support/stock.js';

const WITHHELD = '"Anonymous" <sip:anonymous@anonymous.invalid>';
const knownOnly = { strategy: 'reject', unless: [{ callback: {} }] };
const actionFor = async ({ api }, from) => (await api.ok('POST', `${ALICE}/preview`, { from })).action;

/** Alice is a softphone that logs in. */
async function aliceLoggedIn() {
  const stock = await stockProxy({ switches: ['WITH_AUTH', 'WITH_PSTN'], subscribers: ['alice'] });
  await stock.setRules('alice', knownOnly);
  const alice = await startBaresip(stock, 'alice');
  async function dial(number) {
    alice.command(`dial ${stock.addressOf(number)}`);
    await alice.says(new RegExp(`200 OK[^#]*Contact: <sip:127.0.0.1:${stock.gateway.port}>`));
  }
  /** Places a call that must ring, and gives up. */
  const rings = (from?) => stock.call('alice', { status: 487, ...(from && { from }) });
  return { stock, dial, rings };
}

test('a number that a phone has dialled calls back', async () => {
  const { stock, dial, rings } = await aliceLoggedIn();
  await stock.call('alice', { status: 603 });
  await dial(CALLER);
  await expect.poll(() => actionFor(stock, CALLER)).toBe('ring');
  await rings();
  await stock.call('alice', { from: WITHHELD, status: 603 });
});

test('after 911 a withheld call rings', async () => {
  const { stock, dial, rings } = await aliceLoggedIn();
  await dial('911');
  await expect.poll(() => actionFor(stock, null)).toBe('ring');
  await rings(WITHHELD);
});

test.each([
  ['911', null],
  [CALLER, CALLER],
])('a call to %s goes out while Ringstack is frozen', async (number, from) => {
  const { stock, dial } = await aliceLoggedIn();
  stock.api.child.kill('SIGSTOP');
  await dial(number).finally(() => stock.api.child.kill('SIGCONT'));
  await expect.poll(() => actionFor(stock, from)).toBe('ring');
  expect(stock.proxy.output()).not.toContain('Ringstack gave');
});

test('a caller who only claims to be the phone reports nothing', async () => {
  const stock = await stockProxy({ switches: ['WITH_PSTN'] });
  await stock.setRules('alice', knownOnly);
  const login = 'Proxy-Authorization: Digest username="alice", realm="127.0.0.1", nonce="1", uri="sip:x", response="1"';
  for (const number of [CALLER, '911'])
    await stock.arriving(stock.gateway, number, { from: `<${stock.addressOf('alice')}>`, headers: [login] });
  // Reports keep their order, so those calls' would be there before this one's.
  await stock.call('alice', { status: 603 });
  await expect.poll(async () => (await stock.lastCall('alice')).disposition).toBe('declined');
  expect([await actionFor(stock, CALLER), await actionFor(stock, null)]).toEqual(['reject', 'reject']);
});
