import { expect, test } from 'vitest';
import { strategies } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, CALLER } from '../support/client.js';

const EMPTY = {
  status: 0,
  reason: '',
  alertInfo: '',
  contact: '',
  diversion: '',
  screening: false,
  timeout: 0,
  timeoutContact: '',
  timeoutDiversion: '',
};
const MOVED = { status: 302, reason: 'Moved Temporarily' };

async function instruct(phone, options?) {
  const api = await testApp(options);
  await api.ok('PUT', ALICE, phone);
  return api.ok('POST', `${ALICE}/sip`, `from=${CALLER}&name=<null>&callId=<null>&verification=odd&diversions=<null>`);
}

test.each([
  ['screening', { alertInfo: '<urn:alert:priority:normal>', screening: true }],
  [
    { name: 'no-answer', options: { to: '2001' } },
    {
      alertInfo: '<urn:alert:priority:normal>',
      timeout: 20,
      timeoutContact: '2001',
      timeoutDiversion: '<tel:+12025550100>;reason=no-answer;counter=1',
    },
  ],
  ['voicemail', { status: 486, reason: 'Busy Here' }],
  ['reject', { status: 603, reason: 'Decline' }],
  [
    { name: 'reject', options: { status: 486 } },
    { status: 603, replyStatus: 486, reason: 'Decline' },
  ],
  [
    { strategy: 'forward', options: { to: 'bob@pbx.example' } },
    { ...MOVED, contact: '<sip:bob@pbx.example>', diversion: '<tel:+12025550100>;reason=unconditional;counter=1' },
  ],
  [
    { strategy: 'voicemail', options: { to: '*97' } },
    { ...MOVED, contact: '*97', diversion: '<tel:+12025550100>;reason=do-not-disturb;counter=1' },
  ],
])('%j has its SIP form, with every key', async (entry, expected) => {
  expect(await instruct({ number: '+12025550100', strategies: [entry] })).toEqual({
    ...EMPTY,
    announcement: expect.any(String),
    replyStatus: expected.status ?? 0,
    ...expected,
  });
});

test.each(['generic', 'yealink', 'polycom', 'snom', 'grandstream'])(
  '%s tells ring, vibrate, silent and a tone apart',
  async (device) => {
    const headers = [];
    for (const entry of ['ringtone', 'discreet', 'silent', { name: 'ringtone', options: { tone: 'Old bell' } }]) {
      headers.push((await instruct({ device, strategies: [entry] })).alertInfo);
    }
    expect(new Set(headers).size).toBe(4);
    for (const header of headers.filter(Boolean)) expect(header).toMatch(/^<[a-z]+:[^\s>]+>(;info=[\w.-]+)?$/);
    expect(headers[3]).toMatch(/;info=Old-bell$/);
  },
);

const HOSTILE = [
  ...['a\r\nX: y', 'a;x=y', 'Intercom', 'Auto Answer', 'alert-autoanswer', 'RingAnswer'].map((tone) => ({ tone })),
  ...[
    'sip:b@x>\r\nX: y',
    'sip:b@x?Alert-Info=x',
    'sip:b@x;intercom=true',
    'sip:b@x;%61nswer-after=0',
    'sip:b%0d%0a@x',
    '2001\r\n2',
    '"a" <sip:b@x>',
  ].map((to) => ({ to })),
];

test.each(HOSTILE)('%j reaches no header, from settings or from a custom strategy', async (options) => {
  const api = await testApp();
  expect(
    (await api.send('PUT', ALICE, { strategies: [{ strategy: options.to ? 'forward' : 'ringtone', options }] })).status,
  ).toBe(422);

  const advertise = () => ({
    announcement: 'x',
    action: options.to ? 'forward' : 'ring',
    tone: options.tone,
    target: options.to,
  });
  const reply = await instruct(
    { strategies: ['custom'] },
    { strategies: { ...strategies, custom: { name: 'custom', description: '', advertise } } },
  );
  expect(reply).toMatchObject({
    status: 0,
    contact: '',
    alertInfo: expect.stringMatching(/^<urn:alert:priority:normal>(;info=a-x-y)?$/),
  });
});

test.each([
  [
    'sip:alice@[2001:db8::1]:5070;transport=TCP;user=phone;intercom=true',
    '<sip:2001@[2001:db8::1]:5070;transport=TCP>',
  ],
  ['tel:100;phone-context=pbx.example', '<tel:2001;phone-context=pbx.example>'],
  ['sip:alice@pbx.example>\r\nX: y', '<tel:2001>'],
])('for the Request-URI %j, the contact is %s', async (requestUri, contact) => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { strategies: [{ strategy: 'forward', options: { to: '2001' } }] });
  expect((await api.ok('POST', `${ALICE};npdi/sip`, { requestUri })).contact).toBe(contact);
});
