import { expect, test } from 'vitest';
import { brief, FIRST, SECOND, THIRD, weekly } from '../support/calendar-files.js';
import { ics } from '../support/calendars.js';

test.each([0, -1])('a COUNT of %i sets no limit', (count) => {
  expect(brief(ics(weekly(`COUNT=${count};UNTIL=20300315`)))).toEqual([FIRST, SECOND, THIRD]);
});
