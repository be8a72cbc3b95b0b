// Where a calendar's events come from: an uploaded file, or a feed that is fetched again and again.
import type { Filter } from '../../calendars/event.js';
import { fetchFeed, readFeedUrl } from '../../calendars/fetch.js';
import { readCalendarInThread } from '../../calendars/read-in-thread.js';
import type { PackedCalendar } from '../../calendars/reader-thread.js';
import { InputError, messageOf } from '../../core/input/errors.js';
import { LIMITS } from '../../core/input/limits.js';
import { repeat } from '../../runtime/repeat.js';
import { claimFeed, type DueFeed, listDueFeeds } from '../../store/calendars.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { Context } from '../context.js';
import { noSuchCalendar, notAFeed, Refusal } from '../errors.js';
import type { ReadUpload, Uploads } from '../uploads.js';
import { type Calendars, type CalendarView, FETCH_EVERY, type Feed, type Fetch, type Place } from './calendars.js';

const MAX_FETCHES = 64;
/** The schedule leaves the other half to users who are waiting for a reply. */
const MAX_SCHEDULED_FETCHES = MAX_FETCHES / 2;
const MAX_FETCHES_PER_PHONE = 2 * LIMITS.calendars;
// In milliseconds. The clock is read at each tick, and the database is asked only when it is time to look again.
const TICK = 500;
const LOOK_EVERY = 20_000;

/** A request's body is a calendar file, or it names a feed. Gives the feed's URL, or undefined for a file. */
type UrlIn = (body: Buffer) => string | undefined;

export class CalendarSources {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #calendars: Calendars;
  readonly #uploads: Uploads;
  /** One item for each fetch that is running. Aborting it ends the fetch. */
  readonly #fetches = new Set<{ storedId: string; stopping: AbortController }>();
  readonly #scheduled = new Set<Promise<void>>();
  readonly #stopSchedule: () => Promise<void>;
  #lastLook = -Infinity;
  #isClosed = false;

  constructor(context: Context, cache: Cache, calendars: Calendars, uploads: Uploads) {
    this.#context = context;
    this.#cache = cache;
    this.#calendars = calendars;
    this.#uploads = uploads;
    this.#stopSchedule = repeat(async () => {
      await this.#startDueFetches().catch((error) => this.#report(error));
      return TICK;
    });
  }

  async put(
    storedId: string,
    name: string,
    filter: Filter,
    receive: ReadUpload,
    urlIn: UrlIn,
  ): Promise<{ calendar: CalendarView; created: boolean }> {
    const place = await this.#calendars.findPlace(storedId, name);
    return this.#uploads.use(storedId, receive, async (body) => {
      const url = urlIn(body);
      const fetch =
        url === undefined ? undefined : this.#newFetch(JSON.stringify({ url: readFeedUrl(url).href, filter }));
      const contents = await (fetch
        ? this.#fetch(storedId, fetch)
        : readCalendarInThread(body, filter, this.#context.clock()));
      const created = await this.#calendars.put(place, contents, fetch);
      return { calendar: await this.#viewWithTitles(place, contents), created };
    });
  }

  /** A fetch that fails is no failed request: the reply has the last good copy, and says why in `feed.error`. */
  async refresh(storedId: string, name: string): Promise<CalendarView> {
    const { uid, calendars } = await this.#cache.get(storedId);
    const { row } = calendars.get(name) ?? noSuchCalendar(name);
    const place = { storedId, uid, name };
    return this.#viewWithTitles(place, await this.#fetchAgain(place, row.feed ?? notAFeed()));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const { stopping } of this.#fetches) stopping.abort();
    await this.#stopSchedule();
    await Promise.all(this.#scheduled);
  }

  /** Titles are never stored, so only the reply to the request that read the file can name events by them. */
  async #viewWithTitles({ storedId, name }: Place, contents: PackedCalendar | undefined): Promise<CalendarView> {
    const view = await this.#calendars.get(storedId, name);
    return contents ? { ...view, notes: contents.notes.map(({ text }) => text) } : view;
  }

  async #startDueFetches(): Promise<void> {
    const { store, clock } = this.#context;
    const now = Math.floor(clock());
    const room = MAX_SCHEDULED_FETCHES - this.#scheduled.size;
    if (room === 0 || Math.abs(now - this.#lastLook) < LOOK_EVERY) return;
    const due = await listDueFeeds(store, now, room);
    // If more feeds may be due, the next tick looks again.
    if (due.length < room) this.#lastLook = now;
    for (const feed of due) {
      const isOurs = await store.transaction((tx) => claimFeed(tx, feed, now, now + FETCH_EVERY));
      if (isOurs) this.#startScheduled(feed);
    }
  }

  #startScheduled(due: DueFeed): void {
    const running: Promise<void> = this.#fetchAgain(due, due.feed)
      .then(
        () => {},
        (error) => this.#report(error),
      )
      .finally(() => this.#scheduled.delete(running));
    this.#scheduled.add(running);
  }

  /** Gives the new copy, or undefined if the last good one stays. */
  async #fetchAgain(place: Place, feed: string): Promise<PackedCalendar | undefined> {
    const fetch = this.#newFetch(feed);
    const outcome = await this.#fetch(place.storedId, fetch).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      return error.errors.map(({ detail }) => detail).join(' ');
    });
    await this.#calendars.putFetched(place, fetch, outcome);
    return typeof outcome === 'string' ? undefined : outcome;
  }

  #newFetch(feed: string): Fetch {
    return { feed, startedAt: Math.floor(this.#context.clock()) };
  }

  async #fetch(storedId: string, { feed, startedAt }: Fetch): Promise<PackedCalendar> {
    const { feedHosts: allowedHosts, lookupFeedHost: lookup, metrics } = this.#context;
    const ownFetches = [...this.#fetches].filter((other) => other.storedId === storedId).length;
    if (this.#isClosed || this.#fetches.size >= MAX_FETCHES || ownFetches >= MAX_FETCHES_PER_PHONE) throw busy();

    const { url, filter }: Feed = JSON.parse(feed);
    const running = { storedId, stopping: new AbortController() };
    const { signal } = running.stopping;
    this.#fetches.add(running);
    try {
      const download: ReadUpload = (admit) => fetchFeed(new URL(url), { allowedHosts, lookup, signal, admit });
      return await this.#uploads.use(storedId, download, (file) => readCalendarInThread(file, filter, startedAt));
    } catch (error) {
      // The feed is not to blame if we are stopping.
      if (this.#isClosed) throw busy();
      metrics.feedFailures.inc();
      throw error instanceof InputError ? new InputError(error.message, '/url') : error;
    } finally {
      this.#fetches.delete(running);
    }
  }

  /** An outage, a phone that was deleted meanwhile and a busy moment all pass, so they are not logged. */
  #report(error: unknown): void {
    if (error instanceof StoreUnavailable || error instanceof Refusal) return;
    this.#context.log('error', `Fetching a calendar feed failed: ${messageOf(error)}`);
  }
}

const busy = (): Refusal => new Refusal('busy', 'Too many feeds are being fetched. Try again shortly.');
