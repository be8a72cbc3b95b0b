import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Decision } from '../core/phone.js';
import { ACTIONS } from '../core/strategy.js';

/** No label names a phone or a caller: there are too many, and they are private. */
export class Metrics {
  readonly registry = new Registry();

  readonly #decisions = this.#counter('decisions', 'Calls decided.', ['action']);
  readonly #failures = this.#counter('strategy_failures', 'Strategies that threw or returned nonsense.', ['strategy']);
  readonly #stale = this.#counter('stale_decisions', 'Calls decided without the database.');
  readonly droppedCalls = this.#counter('history_dropped', 'Calls that were decided but never recorded.');
  readonly historyErrors = this.#counter('history_errors', 'Failed attempts to write or prune history.');
  readonly feedFailures = this.#counter('feed_failures', 'Calendar feeds that could not be fetched or read.');
  readonly evictions = this.#counter('cache_evictions', 'Entries pushed out of a full cache.', ['cache']);
  readonly #latency = new Histogram({
    name: 'ringstack_decision_duration_seconds',
    help: 'Time to decide a call, with its database query.',
    buckets: [0.0001, 0.0005, 0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1],
    registers: [this.registry],
  });

  constructor() {
    for (const action of ACTIONS) this.#decisions.inc({ action }, 0);
  }

  watchCache(bytes: () => number): void {
    const help = 'The estimated heap that cached phones and contacts take.';
    const gauge: Gauge = new Gauge({
      name: 'ringstack_cache_bytes',
      help,
      registers: [this.registry],
      collect: () => gauge.set(bytes()),
    });
  }

  count({ action, stale, trace }: Decision, milliseconds: number): void {
    this.#decisions.inc({ action });
    this.#latency.observe(milliseconds / 1_000);
    if (stale) this.#stale.inc();
    for (const { outcome, strategy } of trace) if (outcome === 'failed') this.#failures.inc({ strategy });
  }

  #counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name: `ringstack_${name}_total`, help, labelNames, registers: [this.registry] });
  }
}
