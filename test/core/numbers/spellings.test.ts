import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { callerOn, HEIDELBERG } from '../../support/callers.js';

test.each([
  [{ number: '+5583999990100' }, '99999-0143', '083999990143', '011999990143'],
  [{ number: '+558332220100' }, '9999-0143', '+5583999990143', '+5511999990143'],
  [HEIDELBERG, '06221 555143', '555143', '030 555143'],
  [{ number: '+12025550100' }, '555-0143', '+12025550143', '+12125550143'],
  [{ number: '+12025550100' }, '310-0143', '+12023100143', '+12123100143'],
  [{ number: '+442079460000' }, '7946 0143', '020 7946 0143', '0121 946 0143'],
  [{ number: '+5491155550100' }, '15 5555-0143', '+541155550143', '+543515550143'],
  [{ number: '+81312345600' }, '1234-5678', '03-1234-5678', '06-1234-5678'],
  [{ region: 'BR' }, '(83) 9999-0143', '+5583999990143', '+5583999990144'],
  [{ region: 'BR' }, '(83) 3222-0143', '+558332220143', '+5583932220143'],
  [{ region: 'AR' }, '11 5555-0143', '+5491155550143', '+5491155550144'],
  [{ region: 'AR' }, '011 15 5555-0143', '+541155550143', '+541155550144'],
  [{ region: 'MX' }, '55 5555 0143', '+5215555550143', '+5215555550144'],
  [{ region: 'MX' }, '044 55 5555 0143', '+52 1 55 5555 0143', '045 55 5555 0144'],
  [{ region: 'ES' }, '912 345 678 anexo 12', '+34912345678', '+34912345679'],
  [{ region: 'RU' }, '8 495 123-45-67 доб. 5', '+74951234567', '+74951234568'],
  [{ region: 'US' }, '202 555 0143 ~ 12', '202 555 0143 (ext. 9)', '202 555 0144 int 12'],
])(
  'on %j, %j is %j and not %j, to contacts, matchers, repeats and the forwarding guard',
  (settings, one, other, stranger) => {
    for (const [saved, from] of [
      [one, other],
      [other, one],
    ]) {
      const contacts = [{ name: 'C', numbers: [saved] }];
      expect([from, stranger].map((each) => callerOn(settings, each, contacts).contact)).toEqual([true, false]);
      for (const rule of [
        { strategy: 'reject', unless: [{ numbers: [saved] }] },
        { strategy: 'reject', unless: [{ repeat: {} }] },
        { strategy: 'forward', options: { to: saved } },
      ]) {
        const phone = new Phone({ ...settings, strategies: [rule] });
        phone.advertise({ from: saved });
        expect([from, stranger].map((each) => phone.preview({ from: each }).action)).toEqual(['ring', rule.strategy]);
      }
    }
  },
);
