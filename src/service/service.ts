import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import { checkTable, type Table } from '../core/table.js';
import { POLICY_PREFIX } from '../store/policies.js';
import { AddressBooks } from './books/address-books.js';
import { Imports } from './books/imports.js';
import { Cache } from './cache/cache.js';
import { CalendarSources } from './calendars/calendar-sources.js';
import { Calendars } from './calendars/calendars.js';
import { Calls } from './calls/calls.js';
import { Dispositions } from './calls/dispositions.js';
import { History } from './calls/history.js';
import { Outgoing } from './calls/outgoing.js';
import { Recorder } from './calls/recorder.js';
import { Retention } from './calls/retention.js';
import { Changes } from './changes/changes.js';
import type { Context } from './context.js';
import { Events } from './events/events.js';
import { Keys } from './keys.js';
import { Metrics } from './metrics.js';
import { readiness } from './readiness.js';
import { Rulesets } from './rulesets.js';
import { Uploads } from './uploads.js';
import { warmUp } from './warm-up.js';

export interface Service {
  table: Table;
  phones: Rulesets<Phone>;
  policies: Rulesets<Policy>;
  changes: Changes;
  calls: Calls;
  dispositions: Dispositions;
  outgoing: Outgoing;
  history: History;
  books: AddressBooks;
  imports: Imports;
  calendars: Calendars;
  calendarSources: CalendarSources;
  keys: Keys;
  events: Events;
  metrics: Metrics;
  /** Does the one-time work that the first call would otherwise wait for. */
  warmUp(): Promise<void>;
  /** Throws if the database cannot be read and written. */
  checkStore(): Promise<void>;
  /** Writes the calls that are still queued. Leaves the store open. */
  close(): Promise<void>;
}

export function createService(parts: Omit<Context, 'metrics'>): Service {
  const table = checkTable(parts.strategies);
  const context: Context = { ...parts, metrics: new Metrics() };
  const recorder = new Recorder(context);
  if (parts.store.caveat) parts.log('warn', parts.store.caveat);
  const cache = new Cache(context);
  const books = new AddressBooks(context, cache);
  const uploads = new Uploads();
  const calendars = new Calendars(context, cache);
  const keys = new Keys(context);
  const retention = new Retention(context);
  const outgoing = new Outgoing(context, cache, recorder);
  return {
    table,
    phones: new Rulesets('', context, cache, keys, retention),
    policies: new Rulesets(POLICY_PREFIX, context, cache, keys, retention),
    changes: new Changes(context, cache, recorder),
    calls: new Calls(context, cache, recorder, outgoing),
    outgoing,
    dispositions: new Dispositions(context, cache, recorder),
    history: new History(context, cache, recorder, retention),
    books,
    imports: new Imports(cache, books, uploads),
    calendars,
    calendarSources: new CalendarSources(context, cache, calendars, uploads),
    keys,
    events: new Events(context, cache, recorder, keys),
    metrics: context.metrics,
    warmUp: () => warmUp(context),
    checkStore: readiness(context, recorder),
    close: async () => void (await Promise.all([retention.close(), keys.close(), recorder.close()])),
  };
}
