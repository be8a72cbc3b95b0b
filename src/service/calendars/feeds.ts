import { type FeedVersion, fetchFeed } from '../../calendars/fetch.js';
import type { Filter } from '../../calendars/filter.js';
import { readCalendarInThread } from '../../calendars/read-in-thread.js';
import type { PackedCalendar } from '../../calendars/reader-thread.js';
import { InputError } from '../../core/input/errors.js';
import { LIMITS } from '../../core/input/limits.js';
import { DAY } from '../../core/time/time.js';
import type { Context } from '../context.js';
import { Refusal } from '../errors.js';
import type { Uploads } from '../uploads.js';

export const MAX_FETCHES = 64;
const MAX_FETCHES_PER_PHONE = 2 * LIMITS.calendars;
/**
 * After this long a feed is read anew, changed or not, so that the five years of events that are kept move on.
 * That also reloads every cache, well before one would warn that the feed has not been fetched for a day.
 */
const READ_ANEW_AFTER = DAY / 2;

/** What is stored in a calendar's `feed`. */
export interface Feed {
  url: string;
  filter: Filter;
}

/** What is stored in a calendar's `feedVersion`. */
interface StoredVersion extends FeedVersion {
  /** The instant from which the five years were counted. */
  readFrom: number;
}

export interface FeedRequest {
  storedId: string;
  timeZone: string | undefined;
  /** The `Feed` as JSON. */
  feed: string;
  /** The `StoredVersion` of the copy in use as JSON, if there is one. */
  feedVersion: string | null;
  startedAt: number;
  /** Is aborted if the client leaves. */
  signal?: AbortSignal;
}

export interface Fetched {
  contents: PackedCalendar;
  /** The `StoredVersion` as JSON. */
  version: string;
}

/** Fetches and reads feeds, only so many at once. */
export class Feeds {
  readonly #context: Context;
  readonly #uploads: Uploads;
  /** One item for each fetch that is running. Aborting it ends the fetch. */
  readonly #fetches = new Set<{ storedId: string; stopping: AbortController }>();
  #isClosed = false;

  constructor(context: Context, uploads: Uploads) {
    this.#context = context;
    this.#uploads = uploads;
  }

  /** Throws an InputError if the feed is to blame. */
  async fetch(request: FeedRequest): Promise<Fetched | 'unchanged'> {
    const { storedId, signal } = request;
    const ownFetches = [...this.#fetches].filter((other) => other.storedId === storedId).length;
    if (this.#isClosed || this.#fetches.size >= MAX_FETCHES || ownFetches >= MAX_FETCHES_PER_PHONE) throw busy();
    signal?.throwIfAborted();

    const running = { storedId, stopping: new AbortController() };
    signal?.addEventListener('abort', () => running.stopping.abort());
    this.#fetches.add(running);
    try {
      return await this.#downloadAndRead(request, running.stopping.signal);
    } catch (error) {
      // The feed is not to blame if we are stopping, or if the client has left.
      if (this.#isClosed) throw busy();
      signal?.throwIfAborted();
      this.#context.metrics.feedFailures.inc();
      throw error instanceof InputError ? new InputError(error.message, '/url') : error;
    } finally {
      this.#fetches.delete(running);
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const { stopping } of this.#fetches) stopping.abort();
  }

  #downloadAndRead(
    { storedId, timeZone, feed, feedVersion, startedAt }: FeedRequest,
    signal: AbortSignal,
  ): Promise<Fetched | 'unchanged'> {
    const { feedHosts: allowedHosts, lookupFeedHost: lookup } = this.#context;
    const { url, filter }: Feed = JSON.parse(feed);
    const stored: StoredVersion | null = JSON.parse(feedVersion ?? 'null');
    const known = stored && Math.abs(startedAt - stored.readFrom) < READ_ANEW_AFTER ? stored : undefined;
    // Some servers stamp every reply anew. Read from the same instant as before, such a feed gives the same times.
    const readFrom = known?.readFrom ?? startedAt;

    return this.#uploads.use(
      storedId,
      (admit) => fetchFeed(new URL(url), { allowedHosts, lookup, signal, admit, known }),
      async (download) => {
        if (!download) return 'unchanged' as const;
        const options = { filter, now: readFrom, timeZone };
        const contents = await readCalendarInThread(download.file, options, { lane: storedId, signal });
        return { contents, version: JSON.stringify({ ...download.version, readFrom }) };
      },
    );
  }
}

const busy = (): Refusal => new Refusal('busy', 'Too many feeds are being fetched. Try again shortly.');
