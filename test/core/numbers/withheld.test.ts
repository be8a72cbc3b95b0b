import { expect, test } from 'vitest';
import { WITHHELD, WITHHELD_UNLESS_SIP_USER } from '../../../src/core/numbers/withheld.js';
import { Phone } from '../../../src/index.js';
import { callerOn, rejecting, rejects } from '../../support/callers.js';

test('what networks and modems send for no number is anonymous, but a SIP user of that name is somebody', () => {
  const phone = rejecting('GB', { anonymous: true });
  const withheld = ['INTERNATIONAL', 'PAYPHONE', 'Pay Phone', 'International call', 'O', 'P', '公衆電話'];
  const somebody = ['sip:p@host', 'sip:O@host', 'sip:payphone@host', 'International Rescue', 'PO'];
  expect([...withheld, ...somebody].filter((from) => rejects(phone, from))).toEqual(withheld);
});

test.each([
  'Blocked Caller ID',
  'Private Number',
  'NO CALLER ID',
  'Number withheld',
  'Caller ID is unavailable',
  'OUT-OF-AREA',
  'sip:Unknown%20Caller@carrier.example',
  'Numéro masqué',
  'Rufnummer unterdrückt',
])('%j is withheld', (from) => expect(callerOn({}, from)).toMatchObject({ anonymous: true, number: null }));

test.each(['bob', 'sip:bob@pbx.example', 'sip:hidden@pbx.example', 'Private Bank', 'WIRELESS CALLER', 'caller'])(
  '%j is not withheld',
  (from) => {
    expect(callerOn({}, from).anonymous).toBe(false);
  },
);

test.each([
  ...WITHHELD,
  ...WITHHELD_UNLESS_SIP_USER,
  'Unbekannt',
  'Unbekannter Anrufer',
  'Rufnummer unterdrückt',
  'Anónimo',
])('the word %s is withheld', (word) => {
  for (const from of [word, word.toUpperCase()]) expect(new Phone().preview({ from }).caller.anonymous).toBe(true);
});
