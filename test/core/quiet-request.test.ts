import { expect, test } from 'vitest';
import { CALLER } from '../support/client.js';
import { night, phoneAtNight } from '../support/quiet.js';

test('quiet ends when its last cause does, and sending the reply back changes nothing', () => {
  const { phone, clock } = phoneAtNight(night);
  clock.set('2030-01-07T21:30:00Z');
  const reply = phone.setQuiet({ enabled: true, minutes: 60 });
  expect(reply.until).toBe('2030-01-08T07:00:00.000Z');
  const before = phone.toJSON();
  phone.setQuiet(reply);
  phone.setQuiet({ enabled: true, until: reply.until });
  expect(phone.toJSON()).toEqual(before);
  expect(phone.setQuiet({ ...reply, enabled: false }).enabled).toBe(false);
});

test('minutes that are added to a reply take the place of its end', () => {
  const { phone } = phoneAtNight(night);
  expect(phone.setQuiet({ ...phone.quiet, enabled: false, minutes: 20 }).enabled).toBe(false);
  expect(phone.strategies).toMatchObject([{ name: 'night', snoozedUntil: '2030-01-07T23:20:00.000Z' }]);
});

test("an edit of the switch's rule is kept when quiet is flipped in the same document", () => {
  const { phone } = phoneAtNight();
  phone.setQuiet({ enabled: false, strategy: 'silent' });
  const { quiet, strategies } = phone.toJSON();
  const unless = [{ numbers: [CALLER] }];
  phone.configure({ strategies: [{ ...strategies[0], unless }], quiet: { ...quiet, enabled: true } });
  expect(phone.quiet).toMatchObject({ enabled: true, strategy: 'silent', unless });
});
