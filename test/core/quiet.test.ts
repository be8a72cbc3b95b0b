import { expect, test } from 'vitest';
import { night, phoneAtNight } from '../support/quiet.js';

test.each([
  ['one window', { during: night.during }, '2030-01-08T07:00'],
  [
    'back-to-back windows',
    {
      during: [
        { from: '22:00', to: '24:00' },
        { from: '00:00', to: '06:00' },
      ],
    },
    '2030-01-08T06:00',
  ],
  ['overlapping windows', { during: [...night.during, { from: '06:00', to: '09:00' }] }, '2030-01-08T09:00'],
  ['whole days', { during: [{ days: ['mon', 'tue', 'wed'] }] }, '2030-01-10T00:00'],
  ['a range of years', { during: [{ endDate: '2036-02-29' }] }, '2036-03-01T00:00'],
  [
    'a far holiday',
    { outside: [{ startDate: '2033-12-24', from: '18:00', to: '19:00', days: ['fri'] }] },
    '2033-12-30T18:00',
  ],
])('off snoozes through %s', (_, schedule, end) => {
  const { phone } = phoneAtNight({ strategy: 'silent', ...schedule });
  expect(phone.quiet.until).toBe(`${end}:00.000Z`);
  phone.setQuiet({ enabled: false });
  expect(phone.strategies[0]).toMatchObject({ enabled: true, snoozedUntil: `${end}:00.000Z` });
});

test("a schedule's end does not end manual quiet", () => {
  const { phone, clock } = phoneAtNight(night);
  expect(phone.setQuiet({ enabled: true }).until).toBeNull();
  clock.set('2030-01-08T08:00:00Z');
  expect(phone.quiet).toMatchObject({ enabled: true, by: ['quiet'] });
});

test("the switch keeps its strategy's options, and other voicemail rules are not quiet mode", () => {
  const { phone } = phoneAtNight({ name: 'quiet', strategy: 'voicemail', options: { to: '*97' }, enabled: false });
  phone.toggleQuiet();
  expect(phone.preview()).toMatchObject({ action: 'voicemail', target: '*97' });
  expect(phone.deactivate('quiet').activate('voicemail').quiet.enabled).toBe(false);
});
