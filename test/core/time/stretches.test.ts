import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Stretches } from '../../../src/core/time/stretches.js';
import { Phone, Policy } from '../../../src/index.js';
import { change, firstReaching, iso, quarter, readingOf } from '../../support/clock-changes.js';

const options = { seed: 22, numRuns: 400 };

test('a stretch is unbroken across a change of the clock, and a pause cuts exactly its minutes out of it', async () => {
  const scene = fc.record({
    change,
    first: quarter,
    last: quarter,
    now: fc.integer({ min: 60, max: 200 }),
    pause: fc.nat(40),
    wholePhone: fc.boolean(),
  });
  await fc.assert(
    fc.property(scene, ({ change: { timeZone, date, readings }, first, last, now, pause, wholePhone }) => {
      fc.pre(first < last);
      const [start, end] = [readingOf(date, first), readingOf(date, last)];
      const strategies = [{ strategy: 'silent', during: [{ start, end }] }];
      const phone = new Phone({ timeZone, strategies }, { clock: () => readings[now].at });
      const paused = { enabled: false, minutes: 15 * pause };
      if (pause > 0 && wholePhone) phone.setQuiet(paused);
      if (pause > 0 && !wholePhone) phone.amend('silent', paused);

      const from = Math.max(firstReaching(readings, start), readings[now + pause].at);
      const to = firstReaching(readings, end);
      const silent = phone.forecast().filter(({ alert }) => alert === 'silent');
      expect(silent.map((span) => [span.start, span.end])).toEqual(from < to ? [[iso(from), iso(to)]] : []);
      expect(phone.quiet.until).toBe(from === readings[now].at && from < to ? iso(to) : null);
    }),
    options,
  );
});

test("a stretch stays on the phone's clock when its zone changes, and a policy's times are on its own", () => {
  const clock = () => Date.parse('2030-01-07T12:00:00Z');
  const during = [{ start: '2030-01-11 17:00:00', end: '2030-01-14T09:00+01:00' }];
  const phone = new Phone({ timeZone: 'UTC', strategies: [{ strategy: 'silent', during }] }, { clock });
  expect(phone.strategies[0].during).toEqual([{ start: '2030-01-11T17:00', end: '2030-01-14T08:00:00.000Z' }]);
  expect(phone.configure({ timeZone: 'Asia/Tokyo' }).nextChange()).toBe(Date.parse('2030-01-11T08:00:00Z'));
  const policy = new Policy(
    { id: 'a', timeZone: 'Asia/Tokyo', strategies: [{ name: 'reject', until: '7:00' }] },
    { clock },
  );
  expect(policy.strategies[0].until).toBe('2030-01-07T22:00:00.000Z');
});

test.each([
  ['touch', [10, 20]],
  ['overlap', [5, 20]],
  ['lie one within the other', [0, 20]],
])('stretches that %s are one', (_, other) => {
  const stretches = new Stretches([other, [0, 10]]);
  expect([stretches.upcoming(0, 5), stretches.nextEdge(0), stretches.covers(0, 20)]).toEqual([[[0, 20]], 20, true]);
});
