// What carriers send, and how calls end, through Kamailio.
import { expect, test } from 'vitest';
import { chain, NORMAL, VIBRATE } from '../support/chain.js';
import { ALICE, CALLER } from '../support/client.js';
import { ROOT } from '../support/process.js';
import { answersAfter, NEVER_ANSWERS } from '../support/sip.js';

const CARRIER = '127.0.0.3';
const FAILED = ';verstat=TN-Validation-Failed';
const forward = { strategy: 'forward', options: { to: '202 555 0100' } };
const noAnswer = (to?) => ({ strategy: 'no-answer', options: { seconds: 5, to } });
const lastCall = async (api) => (await api.ok('GET', `${ALICE}/calls`)).calls[0];

test('an emergency callback rings aloud from a trusted source, and counts for nothing from any other', async () => {
  const { call, alertOf } = await chain({ strategies: ['silent', 'reject'] });
  const headers = ['Priority: psap-callback'];
  expect(await alertOf({ headers, address: CARRIER })).toEqual(NORMAL);
  await call({ headers, status: 603 });
  await call({ headers: ['Priority: emergency'], address: CARRIER, status: 603 });
});

test('the asserted identity counts from a trusted source, and privacy keeps it out of history', async () => {
  const { api, call } = await chain({ strategies: [{ strategy: 'reject', when: [{ verification: ['failed'] }] }] });
  const from = '<sip:trunk@carrier.example>';
  const two = [
    'P-Asserted-Identity: "Lee, Ann" <sip:ann@ims.example>',
    `P-Asserted-Identity: <tel:${CALLER}${FAILED}>`,
  ];
  await call({ from, headers: two, address: CARRIER, status: 603 });
  expect((await lastCall(api)).caller).toMatchObject({ number: CALLER, name: 'Lee, Ann' });
  await call({ from, headers: [...two, 'Privacy: id'], address: CARRIER, status: 603 });
  expect((await lastCall(api)).caller).toMatchObject({ number: null, name: null, anonymous: true });
  for (const options of [{ headers: two }, { address: CARRIER }]) {
    await call({ from, ...options });
    expect((await lastCall(api)).caller.number).toBe('trunk@carrier.example');
  }
  await call({
    from: `";verstat=TN-Validation-Passed" <sip:${CALLER}${FAILED}@carrier.example>`,
    address: CARRIER,
    status: 603,
  });
});

test("a 302's Contact is routed as the call was, whatever the user part carries", async () => {
  const { api, call } = await chain();
  await api.ok('PUT', '/v1/phones/+12025550111', { region: 'US', strategies: [forward] });
  for (const [uri, contact] of [
    ['sip:+12025550111@pbx.example', 'sip:+12025550100@pbx.example'],
    [
      'sip:+12025550111;npdi;rn=+12025550000@pbx.example:5061;transport=tls',
      'sip:+12025550100@pbx.example:5061;transport=tls',
    ],
    ['sips:+12025550111@pbx.example;user=phone', 'sips:+12025550100@pbx.example;user=phone'],
    ['tel:+12025550111;npdi', 'tel:+12025550100'],
  ])
    expect((await call({ uri, status: 302 })).reply.all('Contact')).toEqual([`<${contact}>`]);
});

test('with a gateway, a number is sent there however the call was addressed', async () => {
  const { api, arriving, gateway } = await chain({ withGateway: true });
  await api.ok('PUT', '/v1/phones/+12025550111', { region: 'US', strategies: [forward] });
  for (const uri of ['sip:+12025550111;npdi@pbx.example;user=phone', 'tel:+12025550111']) {
    const invite = await arriving({ uri }, gateway);
    expect([invite.line, ...invite.all('Diversion')]).toEqual([
      `INVITE sip:+12025550100@127.0.0.1:${gateway.port} SIP/2.0`,
      '<tel:+12025550111>;reason=unconditional;counter=1',
    ]);
  }
});

test("the loop guard counts Diversion's counter and History-Info", async () => {
  const { call, alertOf } = await chain({ strategies: [forward] });
  const history = (hops) =>
    Array.from(
      { length: hops + 1 },
      (_, n) => `History-Info: <sip:u${n}@x${n ? ';cause=302' : ''}>;index=1${'.1'.repeat(n)}`,
    );
  for (const headers of [['Diversion: <sip:a@x>;counter=4'], history(4)]) await call({ headers, status: 302 });
  for (const headers of [['Diversion: <sip:a@x>;counter=4, <sip:b@x>'], history(5)])
    expect(await alertOf({ headers })).toEqual(NORMAL);
});

test('voicemail takes a message, at once or after an unanswered ring', async () => {
  const { api, call, arriving, callee, voicemail } = await chain({
    withVoicemail: true,
    strategies: ['voicemail'],
    plays: NEVER_ANSWERS,
  });
  expect((await arriving({}, voicemail)).line).toMatch(/^INVITE sip:alice@/);

  await api.ok('PUT', `${ALICE}/strategies`, { strategies: [noAnswer()] });
  const { callId } = await call();
  await expect.poll(() => [callee.got('CANCEL', callId), voicemail.invite(callId)].every(Boolean)).toBe(true);

  await api.ok('PUT', `${ALICE}/strategies`, { strategies: [noAnswer('sip:bob@pbx.example')] });
  const { reply } = await call({ status: 302 });
  expect([...reply.all('Contact'), ...reply.all('Diversion')]).toEqual([
    '<sip:bob@pbx.example>',
    expect.stringMatching(/^<sip:alice@.*reason=no-answer/),
  ]);
});

test('with no voicemail server, an unanswered ring ends with 486', async () => {
  const { call } = await chain({ strategies: [noAnswer()], plays: NEVER_ANSWERS });
  expect((await call({ status: 486 })).reply.line).toBe('SIP/2.0 486 Busy Here');
});

test('a callee that answers is left alone, past the time', async () => {
  const { call, callee, voicemail } = await chain({
    strategies: [noAnswer()],
    plays: answersAfter(3_000),
    withVoicemail: true,
  });
  const { callId } = await call({ talk: 4_000 });
  expect([callee.got('CANCEL', callId), voicemail.invite(callId)]).toEqual([undefined, undefined]);
});

test.each(['0.1.0', '0.2.0', '0.3.0', '0.4.0'])('the config of %s keeps working', async (version) => {
  const { api, proxy, call, alertOf } = await chain({
    strategies: ['discreet', 'no-answer'],
    config: `${ROOT}test/release/${version}/kamailio/kamailio.cfg`,
  });
  expect(await alertOf()).toEqual(VIBRATE);
  await api.ok('PUT', `${ALICE}/strategies/forward`, forward);
  expect((await call({ status: 302 })).reply.all('Contact')).toEqual([`<sip:+12025550100@127.0.0.1:${proxy.port}>`]);
  await api.ok('PUT', `${ALICE}/strategies/voicemail`);
  await call({ status: 486 });
});
