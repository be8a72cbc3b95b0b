import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';

test.each([
  [{ during: [{ start: '2030-01-11T17:00' }] }, /both "start" and "end"/],
  [{ during: [{ start: '2030-01-11T17:00', end: '2030-01-11T17:00' }] }, /not after the start/],
  [{ during: [{ start: '2030-01-11', end: '2030-01-14' }] }, /a date .* and a time/],
  [{ during: [{ start: '2030-01-11T17:00', end: '2030-01-14T09:00', days: ['fri'] }] }, /takes no "days"/],
  [{ during: [{ from: '2030-01-11T17:00', to: '2030-01-14T09:00' }] }, /use "start" and "end"/],
  [{ until: '25:00' }, /not a real instant/],
])('%j is refused', (rule, cause) => {
  expect(() => new Phone({ timeZone: 'UTC', strategies: [{ name: 'silent', ...rule }] })).toThrow(cause);
});

test('days, regions and zones take any letter case, and 7:00 is 07:00', () => {
  const phone = new Phone({
    region: 'de',
    timeZone: 'europe/BERLIN',
    strategies: [{ strategy: 'silent', during: [{ days: ['MON', 'Friday'], from: '7:00', to: '9:30' }] }],
  });
  expect(phone.info).toMatchObject({ region: 'DE', timeZone: 'Europe/Berlin' });
  expect(phone.strategies[0].during).toEqual([{ days: ['mon', 'fri'], from: '07:00', to: '09:30' }]);
  expect(new Phone({ timeZone: 'asia/kolkata' }).info.timeZone).toBe('Asia/Kolkata');
});
