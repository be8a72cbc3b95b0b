import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { CALLER, US } from '../../support/client.js';
import { testClock } from '../../support/clock.js';
import { alertsAt, phoneAtNight } from '../../support/quiet.js';

test.each([
  ['amend', (phone, change) => phone.amend('block', change)],
  ['activate', (phone, change) => phone.activate({ name: 'block', ...change })],
])('with %s, off for some minutes or until a time is a pause, and on ends it', (_, send) => {
  const { phone } = phoneAtNight({
    name: 'block',
    strategy: 'reject',
    when: [{ numbers: [CALLER] }],
    until: '2030-02-01T00:00',
  });
  const rule = phone.rule('block');
  send(phone, { enabled: false, minutes: 20 });
  expect(phone.rule('block')).toEqual({ ...rule, snoozedUntil: '2030-01-07T23:20:00.000Z' });
  expect(alertsAt(phone, '07T23:19', '07T23:20')).toEqual(['ringtone', 'rejected']);
  send(phone, { enabled: false, until: '07:00' });
  expect(phone.rule('block')).toEqual({ ...rule, snoozedUntil: '2030-01-08T07:00:00.000Z' });
  send(phone, { enabled: true });
  expect(phone.rule('block')).toEqual(rule);
});

test('a pause does not turn on a rule that is off', () => {
  const { phone } = phoneAtNight({ name: 'reject', enabled: false }, { name: 'silent', enabled: false });
  phone.amend('reject', { enabled: false, minutes: 20 }).setQuiet({ enabled: false, minutes: 20 });
  expect(alertsAt(phone, '08T12:00')).toEqual(['ringtone']);
});

test.each([{ minutes: 60 }, { until: '13:00' }, { priority: 31 }])(
  'turning a paused rule on with %j ends its pause',
  (more) => {
    const phone = new Phone({ ...US, strategies: ['silent'] }, { clock: testClock() });
    const paused = phone.amend('silent', { enabled: false, minutes: 600 }).rule('silent');
    expect(phone.amend('silent', { ...paused, ...more, until: null }).preview().alert).toBe('ringtone');
    expect(phone.amend('silent', { enabled: true, ...more }).preview().alert).toBe('silent');
  },
);
