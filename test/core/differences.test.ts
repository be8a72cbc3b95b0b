import { expect, test } from 'vitest';
import { Phone } from '../../src/index.js';
import { US } from '../support/client.js';
import { testClock } from '../support/clock.js';

test.each([
  ['voicemail', { to: '2001' }, { to: '2002' }, { target: '2002' }],
  ['ringtone', { tone: 'bell' }, { tone: 'gong' }, { tone: 'gong' }],
  ['reject', { status: 404 }, { status: 603 }, { action: 'reject' }],
  ['screening', { ask: 'digit' }, { ask: 'name' }, { tone: null }],
])('a span of %s ends where only an option changes', (strategy, usual, options, span) => {
  const later = { name: 'later', strategy, options, during: [{ from: '18:00', to: '00:00' }] };
  const phone = new Phone({ ...US, strategies: [{ strategy, options: usual }, later] }, { clock: testClock() });
  expect(phone.forecast({ days: 1 })).toMatchObject([{}, { start: '2030-01-07T23:00:00.000Z', ...span }, {}]);
  expect(phone.amend('later', { options: usual }).forecast({ days: 1 })).toHaveLength(1);
});
