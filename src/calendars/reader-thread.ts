// A worker thread that reads one calendar file and ends.
import { serveJob } from '../files/thread.js';
import type { Filter } from './event.js';
import { type CalendarContents, readCalendarFile } from './read.js';

/** The times travel as the JSON that is stored, which spares the main thread 50,000 small objects. */
export interface PackedCalendar extends Omit<CalendarContents, 'times'> {
  times: string;
}

serveJob((file, { filter, now }: { filter: Filter; now: number }): PackedCalendar => {
  const contents = readCalendarFile(file, filter, now);
  return { ...contents, times: JSON.stringify(contents.times) };
});
