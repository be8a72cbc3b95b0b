import { runReader } from '../files/thread.js';
import { AtMost, type Requester } from '../runtime/at-most.js';
import type { ReadOptions } from './read.js';
import type { PackedCalendar } from './reader-thread.js';

const READER = {
  module: 'calendars/reader-thread.js',
  advice: 'Export fewer years, or leave out events that repeat very often.',
};

// Each thread takes a core and some memory. With several, one file that uses up its 30 seconds holds up no other.
const threads = new AtMost(4);

export function readCalendarInThread(
  file: Buffer,
  options: ReadOptions,
  requester: Requester,
): Promise<PackedCalendar> {
  return threads.run(requester, () => runReader(READER, file, options, requester.signal));
}
