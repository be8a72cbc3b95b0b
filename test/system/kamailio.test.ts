// SIPp caller → Kamailio, with the config from the docs → Ringstack → SIPp callee.
import { expect, test } from 'vitest';
import { chain, NORMAL, VIBRATE } from '../support/chain.js';
import { ALICE, CALLER } from '../support/client.js';

test("toggling quiet mode over HTTP changes the callee's Alert-Info", async () => {
  const { api, alertOf } = await chain();
  expect(await alertOf()).toEqual(NORMAL);
  await api.ok('POST', `${ALICE}/quiet/toggle`);
  expect(await alertOf()).toEqual(VIBRATE);
  await api.ok('POST', `${ALICE}/quiet/toggle`);
  expect(await alertOf()).toEqual(NORMAL);
});

test('a caller cannot choose the ring or make the phone pick up', async () => {
  const { arriving } = await chain({ strategies: ['discreet'] });
  const headers = [
    'Alert-Info: Intercom',
    'alert-info: Auto Answer',
    'Call-Info: <sip:x>;Answer-After=0',
    'Answer-Mode: Auto',
    'p-auto-answer: normal',
  ];
  const invite = await arriving({ headers, phone: 'alice;intercom=true', from: '<sip:bob@x;Intercom=true>' });
  expect([invite.line, ...['To', 'From'].flatMap(invite.all)].join()).not.toMatch(/intercom/i);
  expect(['Alert-Info', 'alert-info', 'Call-Info', 'Answer-Mode', 'p-auto-answer'].flatMap(invite.all)).toEqual(
    VIBRATE,
  );
});

test('a screened call goes to the screener once, or to the phone if there is none', async () => {
  const { arriving, screener } = await chain({ strategies: ['screening'], withScreener: true });
  const screened = await arriving({}, screener);
  expect([screened.line, ...screened.all('Diversion')]).toEqual([
    expect.stringMatching(/^INVITE sip:screen@/),
    expect.stringMatching(/^<sip:alice@/),
  ]);
  expect((await arriving({ address: '127.0.0.2' })).line).toMatch(/^INVITE sip:alice@/);
  expect(await (await chain({ strategies: ['screening'] })).alertOf()).toEqual(NORMAL);
});

test('forward is 302, voicemail 486 and reject 603', async () => {
  const { api, proxy, call } = await chain({
    strategies: [{ strategy: 'forward', options: { to: 'sip:bob@pbx.example' } }],
  });
  const { reply } = await call({ status: 302 });
  expect(reply.all('Contact')).toEqual(['<sip:bob@pbx.example>']);
  expect(reply.all('Diversion')).toEqual(['<sip:alice@ringstack.invalid>;reason=unconditional;counter=1']);

  await api.ok('PUT', `${ALICE}/strategies/forward`, { options: { to: '202 555 0100' } });
  expect((await call({ status: 302 })).reply.all('Contact')).toEqual([`<sip:+12025550100@127.0.0.1:${proxy.port}>`]);
  await api.ok('PUT', `${ALICE}/strategies/voicemail`);
  expect((await call({ status: 486 })).reply.line).toBe('SIP/2.0 486 Busy Here');
  await api.ok('PUT', `${ALICE}/strategies/reject`);
  expect((await call({ status: 603 })).reply.line).toBe('SIP/2.0 603 Decline');
});

test('diversions are counted and handed on, so a forwarding loop ends', async () => {
  const { call, alertOf } = await chain({
    strategies: [{ strategy: 'forward', options: { to: 'sip:bob@pbx.example' } }],
  });
  const four = ['Diversion: <sip:a@x>, <sip:b@x>', 'Diversion: <sip:c@x>', 'Diversion: <sip:d@x>'];
  const { reply } = await call({ status: 302, headers: four });
  expect(await alertOf({ headers: reply.all('Diversion').map((value) => `Diversion: ${value}`) })).toEqual(NORMAL);
});

test('a repeat caller breaks through, and a withheld caller does not', async () => {
  const { api, alertOf } = await chain({ strategies: [{ strategy: 'discreet', unless: [{ repeat: {} }] }] });
  const from = '"Anonymous" <sip:anonymous@anonymous.invalid>';
  expect([await alertOf({ from }), await alertOf({ from })]).toEqual([VIBRATE, VIBRATE]);
  expect((await api.ok('GET', `${ALICE}/calls`)).calls[0].caller.anonymous).toBe(true);
  expect([await alertOf(), await alertOf()]).toEqual([VIBRATE, NORMAL]);
});

test('a display name with quotes, accents and form syntax arrives whole, with its verstat', async () => {
  const { api, call } = await chain({ strategies: [{ strategy: 'reject', when: [{ verification: ['failed'] }] }] });
  await call({
    status: 603,
    address: '127.0.0.3',
    from: `"Zoë \\"Z\\" Müller &from=1 100% $ru" <sip:${CALLER};verstat=TN-Validation-Failed@carrier.example>`,
  });
  const { calls } = await api.ok('GET', `${ALICE}/calls`);
  expect(calls[0].caller).toMatchObject({ number: CALLER, name: 'Zoë "Z" Müller &from=1 100% $ru' });
});

test("no value leaks into a later call, whichever of the proxy's workers takes it", async () => {
  const { api, call, alertOf } = await chain({
    strategies: ['discreet', 'screening', { strategy: 'reject', when: [{ anonymous: true }] }],
  });
  await api.ok('PUT', '/v1/phones/+12025550100', { device: 'yealink' });
  for (let worker = 0; worker < 5; worker++) {
    expect(await alertOf()).toEqual(VIBRATE);
    await call({ status: 603, from: '<sip:anonymous@anonymous.invalid>' });
    expect([await alertOf({ phone: 'unknown' }), await alertOf({ phone: '+12025550100' })]).toEqual([[], []]);
  }
  expect((await api.ok('GET', '/v1/phones/+12025550100/calls')).calls).toHaveLength(5);
});

test('the phone rings normally when Ringstack is frozen or stopped', async () => {
  const { api, call, alertOf } = await chain({ strategies: ['reject'] });
  await call({ status: 603 });
  api.child.kill('SIGSTOP');
  expect(await alertOf({ headers: ['Alert-Info: Intercom'] })).toEqual([]);
  await api.stop('SIGKILL');
  expect(await alertOf()).toEqual([]);
});
