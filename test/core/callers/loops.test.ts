import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { CALLER, US } from '../../support/client.js';

const forward = (to) => ({ strategy: 'forward', options: { to } });

test.each([
  [{ number: '+12025550100' }, '202 555 0100', {}],
  [{ number: '+12025550100' }, 'sip:+12025550100@carrier.example', {}],
  [{ number: '+525555550100' }, '+52 1 55 5555 0100', {}],
  [{ number: '+496221555100' }, '555100', {}],
  [{ number: '2001' }, '2001', {}],
  [{ id: '2001' }, '2001', {}],
  [{ number: '+12025550100' }, '202 555 0101', { to: 'tel:+1-202-555-0101' }],
  [{}, 'sip:alice@pbx.example', { to: '<sip:alice@PBX.example>' }],
])('on %j, forwarding to %j is a loop', (settings, to, call) => {
  const announce = (strategy) =>
    new Phone({ ...settings, strategies: [{ strategy, options: { to } }] }).preview({ from: CALLER, ...call })
      .announcement;
  expect([announce('forward'), announce('no-answer')]).toEqual(['ringtone', 'ringtone, then voicemail after 20 s']);
});

test('the same extension on another PBX is no loop', () => {
  const phone = new Phone({
    number: '2001',
    strategies: [{ strategy: 'forward', options: { to: 'sip:2001@branch' } }],
  });
  expect(phone.preview({ from: CALLER }).action).toBe('forward');
});

test.each([
  ['+12025550100', { from: 'sip:2025550100@carrier.example' }],
  ['sip:bob@PBX.example;transport=tcp', { from: '"Bob" <sip:bob@pbx.example:5060>' }],
  ['sip:2001@pbx.example', { from: '2001' }],
  ['+12025550100', { from: CALLER, diversions: 5 }],
])('forwarding to %s does not loop for %j', (to, call) => {
  const phone = new Phone({ ...US, strategies: ['discreet', forward(to)] });
  expect(phone.advertise(call).announcement).toBe('vibrator');
  expect(phone.advertise({ from: CALLER, diversions: 4 }).action).toBe('forward');
});
