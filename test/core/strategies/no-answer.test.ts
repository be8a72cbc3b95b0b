import { describe, expect, test } from 'vitest';
import { Phone, strategies } from '../../../src/index.js';
import { CALLER } from '../../support/client.js';

describe('no-answer', () => {
  const toBob = { name: 'outer', strategy: 'no-answer', options: { seconds: 9, to: CALLER } };
  const voicemail = (seconds) => ({ seconds, action: 'voicemail', target: null });

  test.each([
    [['silent', 'no-answer'], {}, 'silent, then voicemail after 20 s', voicemail(20)],
    [
      [{ name: 'no-answer', priority: 1 }, 'screening', toBob],
      {},
      `ringtone with screening, then forward to ${CALLER} after 9 s`,
      { seconds: 9, action: 'forward', target: CALLER },
    ],
    [[toBob], { from: CALLER }, 'ringtone, then voicemail after 9 s', voicemail(9)],
    [[toBob], { diversions: 5 }, 'ringtone, then voicemail after 9 s', voicemail(9)],
    [['reject', { name: 'no-answer', priority: 99 }], {}, 'rejected', null],
  ])('%j for %j', (stack, call, announcement, noAnswer) => {
    expect(new Phone({ strategies: stack }).advertise(call)).toMatchObject({ announcement, noAnswer });
  });

  test("a user's own of that name wins, on either side of the table", () => {
    const mine = { name: 'no-answer', description: '', advertise: () => ({ announcement: 'mine', action: 'ring' }) };
    for (const table of [
      { ...strategies, mine },
      { mine, ...strategies },
    ])
      expect(new Phone({ strategies: ['no-answer'] }, { strategies: table }).advertise().announcement).toBe('mine');
  });
});
