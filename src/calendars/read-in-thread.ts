import { runReader } from '../files/thread.js';
import { AtMost } from '../runtime/at-most.js';
import type { Filter } from './event.js';
import type { PackedCalendar } from './reader-thread.js';

const READER = {
  module: 'calendars/reader-thread.js',
  advice: 'Export fewer years, or leave out events that repeat very often.',
};

// Each thread takes a core and some memory. With several, one file that uses up its 30 seconds holds up no other.
const threads = new AtMost(4);

export function readCalendarInThread(file: Buffer, filter: Filter, now: number): Promise<PackedCalendar> {
  return threads.run(() => runReader(READER, file, { filter, now }));
}
