import { LRUCache } from 'lru-cache';
import { isPolicyRow } from '../../store/policies.js';
import type { Context } from '../context.js';
import type { CacheEntry, Snapshot } from './snapshot.js';

/** Holds the cache's entries within `--cache-mb`, and drops the least recently used. */
export class CacheEntries {
  readonly #entries: LRUCache<string, CacheEntry>;
  // A policy that was dropped for lack of room lives on in the phones that include it. This finds it there, so that it
  // is never in memory twice.
  readonly #policies = new Map<string, WeakRef<CacheEntry>>();

  constructor({ cacheMegabytes, metrics }: Context) {
    this.#entries = new LRUCache({
      maxSize: Math.ceil(cacheMegabytes * 2 ** 20),
      dispose(_entry, _storedId, reason) {
        if (reason === 'evict') metrics.evictions.inc({ cache: 'phones' });
      },
    });
    metrics.watchCache(() => this.#entries.calculatedSize);
  }

  /** Counts as a use of the entry, and of its policies. */
  get(storedId: string): CacheEntry | undefined {
    const entry = this.#entries.get(storedId) ?? this.#policies.get(storedId)?.deref();
    for (const policy of entry?.snapshot.policies ?? []) this.#entries.get(policy.snapshot.storedId);
    return entry;
  }

  set(entry: CacheEntry): void {
    const { storedId } = entry.snapshot;
    if (isPolicyRow(storedId)) this.#policies.set(storedId, new WeakRef(entry));
    // An entry that is too large for the cache is kept all the same, or it would be loaded again for every call.
    const size = Math.ceil(Math.min(estimateBytes(entry.snapshot), this.#entries.maxSize / 2));
    // The library takes the size only of an entry that is new to it.
    this.#entries.delete(storedId);
    this.#entries.set(storedId, entry, { size });
  }

  /** Weighs an entry again, after its book has changed. */
  reweigh(storedId: string): void {
    const entry = this.#entries.peek(storedId);
    if (entry) this.set(entry);
  }

  delete(storedId: string): void {
    this.#entries.delete(storedId);
    this.#policies.delete(storedId);
  }
}

/** The heap that an entry takes. The factors were fitted with `npm run bench -- cache`. */
function estimateBytes({ stateLength, book, calendars }: Snapshot): number {
  const { size, numberCount, textLength } = book.contacts;
  const calendarBytes = [...calendars.values()].reduce(
    (sum, { events, row }) => sum + 100 * events.count + row.notes.length,
    0,
  );
  return 4_000 + 8 * stateLength + calendarBytes + 200 * size + 80 * numberCount + 2 * textLength;
}
