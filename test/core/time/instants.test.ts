import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { change, firstReaching, iso, quarter, readingOf } from '../../support/clock-changes.js';

const options = { seed: 22, numRuns: 400 };

test('a local time is the first instant at which the clock has reached it', async () => {
  await fc.assert(
    fc.property(change, quarter, ({ timeZone, date, readings }, quarters) => {
      const at = readingOf(date, quarters);
      expect(new Phone({ timeZone }).preview({ at }).at).toBe(iso(firstReaching(readings, at)));
    }),
    options,
  );
});

test('a time of day is the next instant at which the clock reads it or jumps over it', async () => {
  await fc.assert(
    fc.property(change, quarter, fc.integer({ min: 60, max: 200 }), ({ timeZone, date, readings }, quarters, index) => {
      const time = readingOf(date, quarters).slice(11);
      const phone = new Phone({ timeZone }, { clock: () => readings[index].at });
      const expected = readings.find(({ text }, place) => {
        const wanted = text.slice(0, 11) + time;
        return place > index && (text === wanted || (readings[place - 1].text < wanted && wanted < text));
      });
      expect(phone.setQuiet({ enabled: true, until: time }).until).toBe(iso(expected.at));
    }),
    options,
  );
});

test.each(['07:00', '2030-01-15T07:00'])('%s needs a timeZone', (until) => {
  expect(() => new Phone().setQuiet({ enabled: true, until })).toThrow(/no "timeZone"/);
});
