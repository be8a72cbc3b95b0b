import { expect, test } from 'vitest';
import { toContact } from '../../src/sip/contact.js';
import { sharedApp } from '../support/app.js';
import { ALICE } from '../support/client.js';

const app = sharedApp();

test.each([
  [
    'sip:alice@[2001:db8::1]:5070;transport=TCP;user=phone;intercom=true',
    '<sip:2001@[2001:db8::1]:5070;transport=TCP>',
  ],
  ['tel:100;phone-context=pbx.example', '<tel:2001;phone-context=pbx.example>'],
  ['sip:alice@pbx.example>\r\nX: y', '<tel:2001>'],
])('for the Request-URI %j, the contact is %s', async (requestUri, contact) => {
  const api = await app();
  await api.ok('PUT', ALICE, { strategies: [{ strategy: 'forward', options: { to: '2001' } }] });
  expect((await api.ok('POST', `${ALICE};npdi/sip`, { requestUri })).contact).toBe(contact);
});

test('a # in a feature code is escaped, since a URI cannot hold one', () => {
  expect(toContact('#21*2001#', 'sip:alice@pbx.example')).toBe('<sip:%2321*2001%23@pbx.example>');
});
