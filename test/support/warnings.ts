import { Phone } from '../../src/index.js';
import { CALLER, US } from './client.js';
import { testClock } from './clock.js';

export const OTHER = '+12025550144';
export const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };
export const pager = { name: 'pager', strategy: 'ringtone', when: [{ numbers: [CALLER] }] };
const weekdays = ['mon', 'tue', 'wed', 'thu', 'fri'];
export const closed = {
  name: 'closed',
  strategy: 'voicemail',
  outside: [{ days: weekdays, from: '09:00', to: '17:00' }],
};
export const onCall = {
  name: 'on-call',
  strategy: 'forward',
  options: { to: OTHER },
  during: [{ days: ['sun'], from: '08:00', to: '12:00' }],
};
const contacts = [{ name: 'Mum', numbers: [OTHER], groups: ['Family'] }];
export const phoneWith = (rules, options?) =>
  new Phone({ ...US, strategies: rules }, { clock: testClock(), contacts, ...options });
export const brief = (ruleset) => ruleset.warnings().map(({ rule, kind }) => `${rule} ${kind}`);
