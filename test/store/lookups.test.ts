import { expect, test } from 'vitest';
import { ALICE, CALLER } from '../support/client.js';
import { range } from '../support/range.js';
import { replicas } from '../support/replicas.js';

test('a stored call makes a repeat across midnight, for as long as the rule says', async () => {
  const { a, b, clock } = await replicas();
  clock.set('2030-01-07T23:50:00Z');
  await a.ring();
  await a.ok('GET', `${ALICE}/calls`);
  const at = async (instant) => (await b.ok('POST', `${ALICE}/preview`, { from: CALLER, at: instant })).announcement;
  expect([await at('2030-01-08T00:05:00Z'), await at('2030-01-08T00:05:00.001Z')]).toEqual(['ringtone', 'vibrator']);
});

test('a caller ID with halves of a character fails no call', async () => {
  const { a } = await replicas(1);
  const callers = ['sip:a\ud83d@\ude00b', CALLER];
  expect(await Promise.all(callers.map((from) => a.ring({ from })))).toEqual(['vibrator', 'vibrator']);
});

test("only a caller's latest hundred calls are looked at, so that a robot's failed screenings cost little", async () => {
  const { a, b, clock } = await replicas();
  await a.ring({ from: CALLER, callId: 'person' });
  async function heardAfterFailing(ids) {
    clock.advance(1);
    await Promise.all(ids.map((callId) => a.ring({ from: CALLER, callId })));
    await Promise.all(
      ids.map((callId) => a.ok('POST', `${ALICE}/disposition`, { callId, disposition: 'failed-screening' })),
    );
    return (await b.ok('POST', `${ALICE}/preview`, { from: CALLER })).announcement;
  }
  expect([await heardAfterFailing(range(99)), await heardAfterFailing(['one more'])]).toEqual(['ringtone', 'vibrator']);
});
