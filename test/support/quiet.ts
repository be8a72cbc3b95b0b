import { Phone } from '../../src/index.js';
import { CALLER } from './client.js';
import { testClock } from './clock.js';

export const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };

/** At 23:00 on Monday 7 January. */
export function phoneAtNight(...strategies) {
  const clock = testClock('2030-01-07T23:00:00Z');
  return { clock, phone: new Phone({ timeZone: 'UTC', strategies }, { clock }) };
}

export const alertsAt = (phone, ...times) =>
  times.map((time) => phone.preview({ from: CALLER, at: `2030-01-${time}` }).announcement);
