import type { Book } from '../../core/callers/contact-book.js';
import type { NumberReader } from '../../core/numbers/number-reader.js';
import { Phone } from '../../core/phone.js';
import { Policy } from '../../core/policy.js';
import type { Stored } from '../../core/ruleset.js';
import type { CalendarsByName } from '../../core/time/calendar.js';
import { idOf, isPolicyRow } from '../../store/policies.js';
import type { Context } from '../context.js';
import type { CacheEntry } from './snapshot.js';

export interface Parts {
  storedId: string;
  revision: number;
  stored: Stored;
  /** The policies that a phone may include. */
  policies: readonly CacheEntry<Policy>[];
  /** Without a book, the result knows no callers. */
  book?: Book;
  calendars: CalendarsByName;
  numbers?: NumberReader;
}

/** Makes a `Phone` or a `Policy` from what is stored. */
export function restore({ clock, strategies, historyDays }: Context, parts: Parts): Phone | Policy {
  const { storedId, revision, stored, policies, book, calendars, numbers } = parts;
  const options = { clock, strategies, historyDays, numbers, storedCalendars: calendars };
  if (isPolicyRow(storedId)) return Policy.fromStored(idOf(storedId), revision, stored, { ...options, memory: book });

  const entries = new Map(policies.map((entry) => [entry.snapshot.ruleset.info.id, entry]));
  const findPolicy = (id: string): Policy | undefined => entries.get(id)?.snapshot.ruleset;
  return Phone.fromStored(storedId, revision, stored, { ...options, book, policies: findPolicy });
}
