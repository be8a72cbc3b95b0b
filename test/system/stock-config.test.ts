// Calls through Debian's stock Kamailio config, changed by exactly the steps in docs/kamailio.md.
import { describe, expect, test } from 'vitest';
import { startBaresip } from '../support/baresip.js';
import { NORMAL, VIBRATE } from '../support/chain.js';
import { ALICE, CALLER, US } from '../support/client.js';
import { read } from '../support/docs.js';
import { answersAfter, freeUdpPort, NEVER_ANSWERS, refuses } from '../support/sip.js';
import { CARRIER, SCREENER_IP, stockProxy } from '../support/stock.js';

const MOBILE = '+12025550177';
const OFFICE = '+12025550111';
const forward = (to) => ({ strategy: 'forward', options: { to } });
// The ring outlasts the caller's patience unless a test says otherwise, so a call that arrives has not waited for it.
const noAnswer = (to?, seconds = 120) => ({ strategy: 'no-answer', options: { seconds, to } });
const reject = (...when) => ({ strategy: 'reject', when });
const answeredBy = ({ port }) => new RegExp(`200 OK[^#]*Contact: <sip:127.0.0.1:${port}>`);
const uriOf = (invite) => invite.line.split(' ')[1];

describe('forwarding', () => {
  test("an outside caller's forward goes to the gateway, with its diversions", async () => {
    const { api, gateway, call, arriving, addressOf, setRules } = await stockProxy();
    await api.ok('PUT', ALICE, { ...US, number: OFFICE, strategies: [forward(MOBILE)] });
    const invite = await arriving(gateway, 'alice', { headers: ['Diversion: <sip:earlier@x>'] });
    expect([uriOf(invite), ...invite.all('Diversion')]).toEqual([
      `sip:${MOBILE}@127.0.0.1:${gateway.port}`,
      `<tel:${OFFICE}>;reason=unconditional;counter=1`,
      '<sip:earlier@x>',
    ]);
    await setRules('carol', forward('sip:bob@pbx.example'));
    expect(uriOf(await arriving(gateway, 'carol'))).toBe('sip:bob@pbx.example');
    // A phone of this proxy is not reached by way of the gateway, and keeps its rules.
    await setRules('alice', 'reject');
    await setRules('carol', forward(addressOf('alice')));
    await call('carol', { status: 603 });
  });

  test('a call that the gateway brings back rings once it has been round five times', async () => {
    const { gateway, device, arriving, setRules } = await stockProxy();
    const alice = await device('alice');
    await setRules('alice', forward(MOBILE));
    const invite = await arriving(gateway, 'alice', { headers: ['Diversion: <sip:a@x>;counter=4'] });
    await arriving(alice, 'alice', { headers: invite.all('Diversion').map((value) => `Diversion: ${value}`) });

    const siblings = ['1', '1.1', '1.2', '1.3', '1.4', '1.5'].map((n) => `History-Info: <sip:u${n}@x>;index=${n}`);
    await arriving(gateway, 'alice', { headers: siblings });
  });

  test('a busy mobile leaves the call to the mailbox of the phone', async () => {
    const { voicemail, arriving, setRules } = await stockProxy({ gatewayPlays: refuses('486 Busy Here') });
    await setRules('alice', forward(MOBILE));
    expect(uriOf(await arriving(voicemail, 'alice'))).toMatch(/^sip:alice@/);
  });

  test.each([
    ['with', []],
    ['without', ['RINGSTACK_FORWARD_VIA']],
  ])('%s a gateway, two phones that forward to each other ring for a softphone', async (_, without) => {
    const stock = await stockProxy({ without, aliases: { sales: 'alice' } });
    const { addressOf, setRules } = stock;
    await setRules('alice', forward(addressOf('bob')));
    await setRules('bob', forward(addressOf('alice')));
    const [alice, bob, carol] = await Promise.all(['alice', 'bob', 'carol'].map((user) => startBaresip(stock, user)));

    carol.command(`dial ${addressOf('alice')}`);
    await bob.says(/Incoming call/);
    bob.command('accept');
    await carol.says(/Call established/);
    carol.command('hangup');
    await bob.says(/BYE sip:/);

    // Ringstack cannot tell that the alias is alice, so the proxy must see that the call has come back.
    carol.command(`dial ${addressOf('sales')}`);
    await alice.says(/Incoming call/);
    expect(alice.output().match(/^Diversion: .*/m)[0]).toMatch(/^Diversion: <sip:bob@[^,]*, *<sip:alice@[^,]*$/);
    expect(carol.output()).not.toContain('SIP/2.0 302');
  });

  test('two phones that hand on unanswered calls, or voicemail, to each other end in a mailbox', async () => {
    const { voicemail, device, arriving, addressOf, setRules } = await stockProxy({ aliases: { sales: 'alice' } });
    await device('alice', refuses('486 Busy Here'));
    await device('bob', refuses('603 Decline'));
    for (const rule of [noAnswer, (to) => ({ strategy: 'voicemail', options: { to } })]) {
      await setRules('alice', rule(addressOf('bob')));
      await setRules('bob', rule(addressOf('sales')));
      expect(uriOf(await arriving(voicemail, 'alice'))).toMatch(/^sip:alice@/);
    }
  });

  test('without a gateway, the caller gets a 302 with one Contact', async () => {
    const { call, register, addressOf, setRules } = await stockProxy({ without: ['RINGSTACK_FORWARD_VIA'] });
    await register('dead', `sip:dead@127.0.0.1:${await freeUdpPort()};transport=tcp`);
    await setRules('alice', forward(addressOf('away')));
    await setRules('away', noAnswer(MOBILE));
    await setRules('dead', noAnswer(MOBILE, 5));
    for (const phone of ['alice', 'away', 'dead'])
      expect((await call(phone, { status: 302 })).reply.all('Contact')).toEqual([`<${addressOf(MOBILE)}>`]);
  });
});

describe('no-answer', () => {
  test('the call goes onward at once if the phone is not registered, refuses or fails', async () => {
    const { gateway, voicemail, device, arriving, setRules } = await stockProxy();
    const refusals = ['486 Busy Here', '603 Decline', '404 Not Found', '503 Unavailable', '302 Moved Temporarily'];
    for (const [index, refusal] of [undefined, ...refusals].entries()) {
      const id = `phone${index}`;
      if (refusal) await device(id, refuses(refusal));
      await setRules(id, noAnswer(MOBILE), 'discreet');
      const invite = await arriving(gateway, id);
      expect([...invite.all('Diversion'), ...invite.all('Alert-Info')]).toEqual([
        `<sip:${id}@ringstack.invalid>;reason=no-answer;counter=1`,
      ]);
      await setRules(id, noAnswer());
      expect(uriOf(await arriving(voicemail, id))).toBe(`sip:${id}@127.0.0.1:${voicemail.port}`);
    }
  });

  test('the call goes onward if a softphone on TCP declines, and when it has died', async () => {
    const stock = await stockProxy();
    await stock.setRules('alice', noAnswer(MOBILE));
    const alice = await startBaresip(stock, 'alice', 'tcp');
    const carol = await startBaresip(stock, 'carol');
    carol.command(`dial ${stock.addressOf('alice')}`);
    await alice.says(/Incoming call/);
    alice.command('hangup');
    await carol.says(answeredBy(stock.gateway));

    await alice.stop('SIGKILL');
    await stock.arriving(stock.gateway, 'alice');
  });

  test('two devices, of which one is busy, ring out to a mobile that may ring for longer', async () => {
    const { gateway, device, call, setRules } = await stockProxy({ gatewayPlays: answersAfter(7_000) });
    await setRules('alice', noAnswer(MOBILE, 5));
    await device('alice', refuses('486 Busy Here'));
    const ringing = await device('alice', NEVER_ANSWERS);
    const { callId } = await call('alice');
    await expect.poll(() => [ringing.got('CANCEL', callId), gateway.got('BYE', callId)].every(Boolean)).toBe(true);
  });

  test('a decline stops the other devices, and a device that has vanished is given up', async () => {
    const { gateway, device, register, call, arriving, setRules } = await stockProxy();
    await setRules('alice', noAnswer(MOBILE));
    const ringing = await device('alice', NEVER_ANSWERS);
    await device('alice', refuses('603 Decline'));
    const { callId } = await call('alice');
    await expect.poll(() => [ringing.got('CANCEL', callId), gateway.invite(callId)].every(Boolean)).toBe(true);

    await setRules('bob', noAnswer(MOBILE, 5));
    await register('bob', `sip:bob@127.0.0.1:${await freeUdpPort()}`);
    await arriving(gateway, 'bob');
  });

  test('a second phone rings in its own way, and for its own time', async () => {
    const { voicemail, device, call, addressOf, setRules } = await stockProxy();
    await setRules('alice', noAnswer(addressOf('bob'), 5), 'discreet');
    await setRules('bob', noAnswer(undefined, 5));
    const [alice, bob] = [await device('alice', NEVER_ANSWERS), await device('bob', NEVER_ANSWERS)];
    const { callId } = await call('alice');
    await expect.poll(() => voicemail.invite(callId)?.line).toMatch(/^INVITE sip:bob@/);
    expect([alice, bob].map((phone) => phone.invite(callId).all('Alert-Info'))).toEqual([VIBRATE, NORMAL]);
  });

  test("the call does not go onward by the phone's own Path", async () => {
    const { gateway, device, register, arriving, setRules } = await stockProxy();
    await setRules('alice', noAnswer(MOBILE, 5));
    const edge = await device('edge', refuses('480 Unavailable'));
    await setRules('bob', noAnswer(MOBILE, 5));
    const behindEdge = `sip:phone@127.0.0.1:${await freeUdpPort()}`;
    await register('alice', behindEdge, [`Path: <sip:127.0.0.1:${edge.port};lr>`]);
    await register('bob', behindEdge, [`Path: <sip:127.0.0.1:${await freeUdpPort()};transport=tcp;lr>`]);
    for (const phone of ['alice', 'bob']) expect((await arriving(gateway, phone)).all('Route')).toEqual([]);
  });

  test('a caller who hangs up ends the call, and a phone without the rule fails as before', async () => {
    const { gateway, device, call, arriving, setRules } = await stockProxy({ switches: [] });
    await setRules('alice', noAnswer(MOBILE));
    await device('alice', NEVER_ANSWERS);
    const { callId } = await call('alice', { status: 487 });
    await setRules('bob', noAnswer(MOBILE));
    await arriving(gateway, 'bob');
    expect(gateway.invite(callId)).toBeUndefined();

    await setRules('bob');
    await call('bob', { status: 404 });
    await device('bob', refuses('603 Decline'));
    await call('bob', { status: 603 });
  });
});

describe('finding the phone', () => {
  test('with authentication, a subscriber is forwarded from phone to phone', async () => {
    const stock = await stockProxy({ switches: ['WITH_AUTH'], subscribers: ['bob', 'carol'] });
    await stock.setRules('alice', noAnswer(stock.addressOf('bob')));
    await stock.setRules('bob', 'discreet', noAnswer(MOBILE));
    const [bob, carol] = [await startBaresip(stock, 'bob'), await startBaresip(stock, 'carol')];
    carol.command(`dial ${stock.addressOf('alice')}`);
    await bob.says(/Incoming call/);
    expect([carol.output(), bob.output()]).toEqual([
      expect.stringContaining('SIP/2.0 407'),
      expect.stringContaining(`Alert-Info: ${VIBRATE}`),
    ]);
    bob.command('hangup');
    await carol.says(answeredBy(stock.gateway));
  });

  test('the rules hold however the phone is dialled, and see what was dialled', async () => {
    const aliases = { sales: 'alice', [OFFICE]: 'alice' };
    const { voicemail, device, call, arriving, setRules } = await stockProxy({ aliases });
    const [alice, dave] = [await device('alice'), await device('Dave')];
    await setRules('alice', 'discreet', reject({ to: [OFFICE] }));
    for (const dialled of ['alice', 'sales', 'Alice', 'ALICE', '%61lice', 'alice;npdi'])
      expect((await arriving(alice, dialled)).all('Alert-Info'), dialled).toEqual(VIBRATE);
    await call(OFFICE, { status: 603 });

    await setRules('Dave', 'discreet');
    expect((await arriving(dave, 'Dave')).all('Alert-Info')).toEqual(VIBRATE);
    await setRules('alice', 'voicemail');
    expect(uriOf(await arriving(voicemail, 'Alice'))).toMatch(/^sip:alice@/);
    // A name that cannot be an id must not get the decision of the call before it.
    for (const worker of [1, 2]) {
      await setRules('alice', 'reject');
      await call('alice', { status: 603 });
      await arriving(voicemail, `zo%C3%AB${worker}`);
    }
  });

  test('a phone that is named by its number rings, and other numbers keep to the PSTN route', async () => {
    const { api, gateway, device, call, arriving, addressOf, setRules } = await stockProxy();
    const office = await device(OFFICE);
    await setRules(OFFICE, 'discreet');
    expect((await arriving(office, OFFICE)).all('Alert-Info')).toEqual(VIBRATE);
    await setRules('alice', forward(OFFICE));
    await arriving(office, 'alice');

    await call(MOBILE, { status: 403 });
    const identity = `<tel:${OFFICE}>`;
    const outgoing = { from: `<${addressOf('alice')}>`, headers: [`P-Asserted-Identity: ${identity}`] };
    expect((await arriving(gateway, MOBILE, outgoing)).all('P-Asserted-Identity')).toEqual([identity]);

    await api.stop('SIGKILL');
    expect((await arriving(office, OFFICE, { headers: ['Alert-Info: Intercom'] })).all('Alert-Info')).toEqual([]);
  });
});

describe('who is calling', () => {
  test('an identity reaches the phone only if it is trusted and not withheld', async () => {
    const { device, arriving, setRules } = await stockProxy();
    await setRules('alice');
    const names = ['P-Asserted-Identity', 'p-asserted-identity', 'P-Preferred-Identity', 'Remote-Party-ID', 'Identity'];
    const identities = names.map((name) => `${name}: <tel:${CALLER}>`);
    // Ringstack does not know the second phone.
    for (const user of ['alice', 'unknown']) {
      const phone = await device(user);
      async function shown(address, ...headers) {
        const invite = await arriving(phone, user, { address, headers: [...identities, ...headers] });
        return names.filter((name) => invite.all(name).length > 0);
      }
      expect(await shown(CARRIER, 'Privacy: none')).toEqual(names);
      expect(await shown(CARRIER, 'Privacy: ID')).toEqual([]);
      expect(await shown(CARRIER, 'Privacy: critical', 'Privacy: header')).toEqual([]);
      expect(await shown(CARRIER, `Remote-Party-ID: <tel:${CALLER}>;privacy=full`)).toEqual([]);
      expect(await shown('127.0.0.1')).toEqual(['Identity']);
    }
  });

  test('verstat and Privacy count only from a carrier, also at a second phone', async () => {
    const { device, call, arriving, addressOf, setRules } = await stockProxy();
    const alice = await device('alice');
    await setRules('desk', noAnswer(addressOf('alice')));
    await device('desk', refuses('486 Busy Here'));
    const verified = { from: `<sip:${CALLER};verstat=TN-Validation-Passed@carrier.example>` };
    const cases = [
      [reject({ verification: ['none'] }), verified],
      [reject({ numbers: [CALLER] }), { headers: ['Privacy: id'] }],
      [reject({ numbers: [CALLER] }), { headers: [`Remote-Party-ID: <sip:${CALLER}@carrier.example>;privacy=full`] }],
    ];
    for (const [rule, claim] of cases) {
      await setRules('alice', rule);
      for (const phone of ['alice', 'desk']) {
        await call(phone, { ...claim, status: 603 });
        await arriving(alice, phone, { ...claim, address: CARRIER });
      }
    }
  });

  test('no long header gets a blocked caller through', async () => {
    const { device, call, setRules } = await stockProxy();
    await device('alice');
    await setRules('alice', reject({ numbers: [CALLER] }));
    const long = 'é'.repeat(3_000);
    const address = `<sip:${CALLER}@carrier.example>`;
    for (const padded of [
      { from: `"${long}" ${address}` },
      { from: `${'Bob '.repeat(750)}${address}` },
      { from: '<sip:trunk@x>', headers: [`P-Asserted-Identity: "${long}" ${address}`], address: CARRIER },
      { headers: [`Diversion: "${long}" <sip:a@x>`, `Diversion: "${'!'.repeat(3_000)}" <sip:b@x>`] },
      { headers: [`History-Info: "${long}" <sip:a@x>`] },
      { headers: [`Privacy: ${long}`], address: CARRIER },
    ])
      await call('alice', { ...padded, status: 603 });
    await call('alice', { from: `"${long}${long}" ${address}`, status: 513 });
  });

  test('a rejected caller gets the status of the rule', async () => {
    const { call, setRules } = await stockProxy();
    const replies = ['404 Not Found', '480 Temporarily Unavailable', '486 Busy Here', '607 Unwanted', '608 Rejected'];
    for (const reply of replies) {
      const status = Number.parseInt(reply, 10);
      await setRules('alice', { strategy: 'reject', options: { status } });
      expect((await call('alice', { status })).reply.line).toBe(`SIP/2.0 ${reply}`);
    }
  });

  test('a screened call goes to the screener, and from there to the phone', async () => {
    const { screener, device, arriving, addressOf, setRules } = await stockProxy();
    const alice = await device('alice');
    await setRules('alice', 'screening');
    expect((await arriving(screener, 'alice')).all('Diversion')).toEqual([`<${addressOf('alice')}>;reason=unknown`]);
    await arriving(alice, 'alice', { address: SCREENER_IP });
  });
});

test('the steps of release 0.2.0 work with this ringstack.cfg, and with the line for screening', async () => {
  const [screeningLine] = /if \(\$ru == RINGSTACK_SCREENER\).*?\}/.exec(read('docs/kamailio.md'));
  const steps = `@@
+#!define RINGSTACK_CONNECTION "ringstack=>http://proxy:SWITCH_KEY@127.0.0.1:3000;timeout=1"
+loadmodule "http_client.so"
+loadmodule "jansson.so"
+include_file "ringstack.cfg"
 request_route {
@@
+\tif (is_method("INVITE")) route(RINGSTACK);
+\t${screeningLine}
 \troute(LOCATION);
@@
 \tif (t_is_canceled()) exit;
+\troute(RINGSTACK_NO_ANSWER);
`;
  const { voicemail, screener, device, call, arriving, addressOf, setRules } = await stockProxy({ steps });
  const alice = await device('alice');
  await setRules('alice', 'discreet');
  expect((await arriving(alice, 'alice')).all('Alert-Info')).toEqual(VIBRATE);
  await setRules('alice', 'screening');
  await arriving(screener, 'alice');
  await setRules('alice', 'voicemail');
  await arriving(voicemail, 'alice');
  // With no RINGSTACK_TRUSTED, every caller's Privacy counts.
  await setRules('alice', reject({ anonymous: true }));
  await call('alice', { headers: ['Privacy: id'], status: 603 });

  await device('bob', NEVER_ANSWERS);
  await setRules('bob', noAnswer(MOBILE, 5));
  expect((await call('bob', { status: 302 })).reply.all('Contact')).toEqual([`<${addressOf(MOBILE)}>`]);
});
