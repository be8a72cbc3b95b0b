import { expect, test } from 'vitest';
import { InputError, Phone } from '../../src/index.js';

test('a phone shares nothing with its input, and a refused change leaves it as it was', () => {
  const input = { strategy: 'reject', when: [{ groups: ['spam'] }] };
  const phone = new Phone().activate(input);
  input.when[0].groups.push('family');
  expect(() => phone.configure({ name: 'Desk', strategies: ['discreet', 'discrete'] })).toThrow(InputError);
  expect(phone.toJSON()).toMatchObject({ name: null, revision: 2, strategies: [{ when: [{ groups: ['spam'] }] }] });
});

test('an emergency callback passes every rule', () => {
  const phone = new Phone({ strategies: ['silent', 'no-answer', { strategy: 'reject', enabled: false }] });
  const { announcement, noAnswer, trace } = phone.advertise({ emergency: true });
  expect([announcement, noAnswer, ...trace.map(({ reason }) => reason)]).toEqual([
    'ringtone',
    null,
    ...Array(3).fill('emergency'),
  ]);
});
