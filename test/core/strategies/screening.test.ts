import { expect, test } from 'vitest';
import { Phone, strategies } from '../../../src/index.js';

const byName = { name: 'by-name', strategy: 'screening', options: { ask: 'name' } };
const forward = { strategy: 'forward', options: { to: '+12025550199' } };
const beforeForward = { ...byName, priority: 65, options: { ask: 'name', forwards: true } };
const custom = (name, change) => ({ name, description: '', advertise: ({ proceed }) => ({ ...proceed(), ...change }) });
const table = {
  ...strategies,
  marks: custom('marks', { screening: true }),
  waives: custom('waives', { screening: false }),
  odd: custom('odd', { screening: true, challenge: 'riddle' }),
};

test.each([
  [[], 'ringtone', null],
  [['screening'], 'ringtone with screening', 'digit'],
  [['silent', byName], 'silent with screening', 'name'],
  [['screening', byName], 'ringtone with screening', 'name'],
  [[byName, 'screening'], 'ringtone with screening', 'digit'],
  [[byName, 'no-answer'], 'ringtone with screening, then voicemail after 20 s', 'name'],
  [[{ ...byName, priority: 99 }, 'voicemail'], 'voicemail', null],
  [[forward, { ...byName, priority: 65 }], 'forward to +12025550199', null],
  [[forward, beforeForward], 'forward to +12025550199 with screening', 'digit'],
  [
    [forward, beforeForward, { strategy: 'screening', priority: 66 }],
    'forward to +12025550199 with screening',
    'digit',
  ],
  [[beforeForward], 'ringtone with screening', 'name'],
  [[{ strategy: 'voicemail', priority: 1, options: forward.options }, beforeForward], 'voicemail', null],
  [['marks'], 'ringtone', 'digit'],
  [[byName, 'marks'], 'ringtone with screening', 'name'],
  [[byName, 'waives'], 'ringtone with screening', null],
  [['odd'], 'ringtone', null],
])('%j gives %j, and asks for %j', (rules, announcement, challenge) => {
  const phone = new Phone({ strategies: rules }, { strategies: table });
  expect(phone.advertise()).toMatchObject({ announcement, challenge, disposition: null });
  expect(phone.advertise({ emergency: true }).challenge).toBe(null);
});

test('a rule that names no challenge is stored as it was written, and an unknown one is refused', () => {
  expect(new Phone({ strategies: ['screening'] }).strategies[0].options).toEqual({});
  expect(() => new Phone({ strategies: [{ ...byName, options: { ask: 'pin' } }] })).toThrow(/digit, name/);
});
