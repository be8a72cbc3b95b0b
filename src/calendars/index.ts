// The reader as the package exports it.
import { InputError, quote } from '../core/input/errors.js';
import { type CalendarStretch, toWritten } from '../core/time/calendar.js';
import { iso } from '../core/time/time.js';
import type { Filter } from './filter.js';
import { readCalendarFile } from './read.js';
import { readTerms } from './terms.js';

export interface ReadCalendarOptions extends Omit<Filter, 'only' | 'except'> {
  /** One term or several. Only events that fit one of them count. */
  only?: string | string[];
  /** One term or several. No event that fits one of them counts. */
  except?: string | string[];
  /** The instant from which the five years are counted, in milliseconds. Now if absent. */
  now?: number;
}

export interface ReadCalendarResult {
  /** For the `calendars` option of a phone or a policy. */
  stretches: CalendarStretch[];
  coversUntil: string;
  notes: string[];
}

/** Reads an iCalendar file, on this thread and with no deadline. Throws an InputError if it is not a whole calendar. */
export function readCalendar(file: Uint8Array | string, options: ReadCalendarOptions = {}): ReadCalendarResult {
  const { now = Date.now(), only, except, match, free, allDay, email, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown)
    throw new InputError(
      `The options are now, only, except, match, free, allDay and email, and not ${quote(unknown)}.`,
    );
  const filter = { only: readTerms('only', only), except: readTerms('except', except), match, free, allDay, email };
  const { times, coversUntil, notes } = readCalendarFile(Buffer.from(file), { filter, now });
  return { stretches: toWritten(times), coversUntil: iso(coversUntil), notes: notes.map(({ text }) => text) };
}
