import { expect, test } from 'vitest';
import { Phone } from '../../src/index.js';
import { toSip } from '../../src/sip/instructions.js';
import { sharedApp } from '../support/app.js';
import { appWithRules, instruct } from '../support/apps.js';
import { ALICE, CALLER } from '../support/client.js';

const EMPTY = {
  status: 0,
  reason: '',
  alertInfo: '',
  contact: '',
  diversion: '',
  screening: false,
  challenge: '',
  timeout: 0,
  timeoutContact: '',
  timeoutDiversion: '',
  emergency: false,
  name: '',
};
const MOVED = { status: 302, reason: 'Moved Temporarily' };

const app = sharedApp();

test.each([
  ['screening', { alertInfo: '<urn:alert:priority:normal>', screening: true, challenge: 'digit' }],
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
  expect(await instruct(await app(), { number: '+12025550100', strategies: [entry] })).toEqual({
    ...EMPTY,
    announcement: expect.any(String),
    replyStatus: expected.status ?? 0,
    alert: expected.status ? '' : 'ringtone',
    ...expected,
  });
});

test.each([
  [{ id: 'alice@pbx.example' }, 'sip:alice@pbx.example'],
  [{ id: 'alice', number: '2001' }, 'sip:2001@ringstack.invalid'],
  [{ id: 'alice' }, 'sip:alice@ringstack.invalid'],
])('the phone %j diverts a call as %s', (settings, uri) => {
  const phone = new Phone({ ...settings, strategies: [{ strategy: 'forward', options: { to: '2002' } }] });
  expect(toSip(phone.preview(), { phone: phone.info }).diversion).toBe(`<${uri}>;reason=unconditional;counter=1`);
});

test("the instructions have the book's name, unless the caller is withheld, and say how to ring and why", async () => {
  const api = await appWithRules(['silent']);
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum\ud800"B"', numbers: [CALLER] });
  const told = async (call) => {
    const { name, alert, emergency } = await api.ok('POST', `${ALICE}/sip`, { name: 'WIRELESS', ...call });
    return [name, alert, emergency];
  };
  expect(await told({ from: CALLER })).toEqual(['Mum "B"', 'silent', false]);
  expect(await told({ from: CALLER, privacy: 'id' })).toEqual(['', 'silent', false]);
  expect(await told({ from: '2001', emergency: true })).toEqual(['', 'ringtone', true]);
});
