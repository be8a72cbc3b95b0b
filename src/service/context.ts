import type { LookupFunction } from 'node:net';
import type { StrategyTable } from '../core/strategy.js';
import type { Clock } from '../core/time/time.js';
import type { Store } from '../store/store.js';
import type { Log } from './log.js';
import type { Metrics } from './metrics.js';

/** What every part of the service is built from. */
export interface Context {
  store: Store;
  clock: Clock;
  strategies: StrategyTable;
  historyDays: number;
  cacheMegabytes: number;
  /** The hosts in the operator's own network that calendar feeds may be fetched from. */
  feedHosts: readonly string[];
  lookupFeedHost?: LookupFunction;
  metrics: Metrics;
  log: Log;
}
