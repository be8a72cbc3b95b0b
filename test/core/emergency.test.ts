import { expect, test } from 'vitest';
import { Phone } from '../../src/index.js';
import { CALLER, US } from '../support/client.js';
import { testClock } from '../support/clock.js';

function rejecting(settings = US) {
  const clock = testClock('2030-01-07T12:00:00Z');
  return { clock, phone: new Phone({ ...settings, strategies: ['reject'] }, { clock }) };
}

test.each([
  ...[
    '112',
    '911',
    '999',
    '000',
    '110',
    '111',
    '119',
    911,
    '9-1-1',
    '*67911',
    '911#',
    '911＃',
    '911#\u202c',
    'tel:112',
    '<sip:911@gateway.example>',
  ].map((to) => ({ to })),
  { to: '15', emergency: true },
  { emergency: true },
  { to: '911', emergency: false },
])('after %j every call rings, in any region', (call) => {
  for (const region of ['US', 'AU', 'DE', null]) {
    const { phone } = rejecting({ region });
    phone.outgoing(call);
    expect(phone.advertise({})).toMatchObject({ announcement: 'ringtone', trace: [{ reason: 'emergency' }] });
  }
});

test.each(['9110', '1911', '2029110000', '+1 911 555 0100', '411'])('%j is no emergency', (to) => {
  const { phone } = rejecting();
  phone.outgoing({ to });
  expect([phone.emergencyUntil, phone.advertise({}).action]).toEqual([null, 'reject']);
});

test('it lasts two hours from the last such call, and the forecast, previews and quiet mode say so', () => {
  const { phone, clock } = rejecting();
  phone.outgoing({ to: '911' });
  clock.advance(30);
  phone.outgoing({ to: '911' });
  const END = '2030-01-07T14:30:00.000Z';
  expect(phone.toJSON()).toMatchObject({ emergencyUntil: END, announcement: 'ringtone', revision: 1 });
  expect(phone.nextChange()).toBe(Date.parse(END));
  expect(phone.forecast({ start: '2030-01-07T11:00Z' })).toMatchObject([
    { action: 'reject', end: '2030-01-07T12:00:00.000Z' },
    { action: 'ring', end: END },
    { action: 'reject' },
  ]);
  expect(phone.forecast().map(({ action }) => action)).toEqual(['ring', 'reject']);
  expect(phone.preview({ from: CALLER, at: END }).action).toBe('reject');
  clock.set(END);
  expect([phone.emergencyUntil, phone.advertise({}).action]).toEqual([null, 'reject']);
});

test('no change ends it, it is part of the state, and a copy of the settings does not take it along', () => {
  const { phone, clock } = rejecting();
  phone.outgoing({ to: '112' });
  phone
    .configure({ ...phone.toJSON(), emergencyUntil: null, strategies: ['voicemail'], quiet: true })
    .activate('reject');
  phone.toggleQuiet();
  expect(() => phone.configure({ emergencyUntil: null })).toThrow(/cannot be set/);
  const actionOf = (each) => each.advertise({}).action;
  const restored = Phone.restore('phone', phone.revision, phone.state, { clock });
  expect([phone, restored, new Phone(phone.toJSON(), { clock })].map(actionOf)).toEqual(['ring', 'ring', 'reject']);
});
