// A worker thread that reads one calendar file and ends.
import { serveJob } from '../files/thread.js';
import { type CalendarContents, type ReadOptions, readCalendarFile } from './read.js';

/** The times travel as the JSON that is stored, which spares the main thread 50,000 small objects. */
export interface PackedCalendar extends Omit<CalendarContents, 'times'> {
  times: string;
}

serveJob((file, options: ReadOptions): PackedCalendar => {
  const contents = readCalendarFile(file, options);
  return { ...contents, times: JSON.stringify(contents.times) };
});
