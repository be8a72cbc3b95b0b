import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import { checkTable, type Table } from '../core/table.js';
import { AddressBooks } from './address-books.js';
import { Cache } from './cache.js';
import { Calls } from './calls.js';
import type { Context } from './context.js';
import { Events } from './events.js';
import { History } from './history.js';
import { Keys } from './keys.js';
import { Metrics } from './metrics.js';
import { readiness } from './readiness.js';
import { startPruning } from './retention.js';
import { PHONES, POLICIES, Rulesets } from './rulesets.js';

export interface Service {
  table: Table;
  phones: Rulesets<Phone>;
  policies: Rulesets<Policy>;
  calls: Calls;
  books: AddressBooks;
  keys: Keys;
  events: Events;
  metrics: Metrics;
  /** Throws if the database cannot be read and written. */
  checkStore(): Promise<void>;
  /** Writes the calls that are still queued. Leaves the store open. */
  close(): Promise<void>;
}

export function createService(parts: Omit<Context, 'metrics'>): Service {
  const table = checkTable(parts.strategies);
  const context: Context = { ...parts, metrics: new Metrics() };
  const history = new History(context);
  if (parts.store.caveat) parts.log('warn', parts.store.caveat);
  const cache = new Cache(context, history);
  const keys = new Keys(context);
  const stopPruning = startPruning(context);
  return {
    table,
    phones: new Rulesets(PHONES, context, cache, keys),
    policies: new Rulesets(POLICIES, context, cache, keys),
    calls: new Calls(context, cache, history),
    books: new AddressBooks(context, cache),
    keys,
    events: new Events(context, cache, history, keys),
    metrics: context.metrics,
    checkStore: readiness(context, history),
    close: async () => void (await Promise.all([stopPruning(), keys.close(), history.close()])),
  };
}
