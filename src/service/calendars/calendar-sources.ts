// Where a calendar's events come from: an uploaded file, or a feed that is fetched again and again.
import { readFeedUrl } from '../../calendars/fetch.js';
import type { Filter } from '../../calendars/filter.js';
import { readCalendarInThread } from '../../calendars/read-in-thread.js';
import type { PackedCalendar } from '../../calendars/reader-thread.js';
import { InputError, messageOf } from '../../core/input/errors.js';
import { repeat } from '../../runtime/repeat.js';
import { claimFeed, type DueFeed, listCalendars, listDueFeeds } from '../../store/calendars.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import type { Context } from '../context.js';
import { noSuchCalendar, notAFeed, Refusal } from '../errors.js';
import type { Preconditions } from '../preconditions.js';
import type { ReadUpload, Uploads } from '../uploads.js';
import {
  type Calendars,
  type CalendarView,
  FETCH_EVERY,
  type Place,
  type PlaceInZone,
  placeIn,
  type Source,
} from './calendars.js';
import { Feeds, type Fetched, MAX_FETCHES } from './feeds.js';

/** The schedule leaves the other half to users who are waiting for a reply. */
const MAX_SCHEDULED_FETCHES = MAX_FETCHES / 2;
// In milliseconds. The clock is read at each tick, and the database is asked only when it is time to look again.
const TICK = 500;
const LOOK_EVERY = 20_000;

interface PutRequest {
  filter: Filter;
  expected: Preconditions;
  receive: ReadUpload;
  /** The body is a calendar file, or it names a feed. This gives the feed's URL, or undefined for a file. */
  urlIn(body: Buffer): string | undefined;
  /** Is aborted if the client leaves. */
  signal: AbortSignal;
}

interface Stored {
  calendar: CalendarView;
  created: boolean;
}

export class CalendarSources {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #calendars: Calendars;
  readonly #uploads: Uploads;
  readonly #feeds: Feeds;
  readonly #scheduled = new Set<Promise<void>>();
  readonly #stopSchedule: () => Promise<void>;
  #lastLook = -Infinity;

  constructor(context: Context, cache: Cache, calendars: Calendars, uploads: Uploads) {
    this.#context = context;
    this.#cache = cache;
    this.#calendars = calendars;
    this.#uploads = uploads;
    this.#feeds = new Feeds(context, uploads);
    this.#stopSchedule = repeat(async () => {
      await this.#startDueFetches().catch((error) => this.#report(error));
      return TICK;
    });
  }

  async put(storedId: string, name: string, request: PutRequest): Promise<Stored> {
    const { filter, expected, receive, urlIn, signal } = request;
    const place = await this.#calendars.findPlace(storedId, name, expected);
    const { timeZone } = place;
    const store = async (contents: PackedCalendar, source?: Source): Promise<Stored> => {
      const created = await this.#calendars.put(place, expected, contents, source);
      return { calendar: await this.#viewWithTitles(place, contents), created };
    };

    return this.#uploads.use(storedId, receive, async (body) => {
      const url = urlIn(body);
      const now = Math.floor(this.#context.clock());
      if (url === undefined)
        return store(await readCalendarInThread(body, { filter, now, timeZone }, { lane: storedId, signal }));

      const feed = JSON.stringify({ url: readFeedUrl(url).href, filter });
      const firstFetch = { storedId, timeZone, feed, feedVersion: null, startedAt: now, signal };
      // With no version to compare it with, a feed is never unchanged.
      const { contents, version } = (await this.#feeds.fetch(firstFetch)) as Fetched;
      return store(contents, { feed, version, startedAt: now });
    });
  }

  /** A fetch that fails is no failed request: the reply has the last good copy, and says why in `feed.error`. */
  async refresh(storedId: string, name: string): Promise<CalendarView> {
    const place = placeIn(await this.#cache.get(storedId), name);
    return this.#viewWithTitles(place, await this.#fetchAgain(place));
  }

  async close(): Promise<void> {
    this.#feeds.close();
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
    // The difference is negative if the clock has been set back, and that must not stop the fetching.
    if (room === 0 || Math.abs(now - this.#lastLook) < LOOK_EVERY) return;
    const due = await listDueFeeds(store, now, room);
    // If more feeds may be due, the next tick looks again.
    if (due.length < room) this.#lastLook = now;
    for (const feed of due) {
      const isOurs = await store.transaction((tx) => claimFeed(tx, feed, now, now + FETCH_EVERY));
      if (isOurs) this.#startScheduled(feed);
    }
  }

  #startScheduled({ storedId, name }: DueFeed): void {
    const running: Promise<void> = this.#cache
      .get(storedId)
      .then((snapshot) => this.#fetchAgain(placeIn(snapshot, name)))
      .then(
        () => {},
        (error) => this.#report(error),
      )
      .finally(() => this.#scheduled.delete(running));
    this.#scheduled.add(running);
  }

  /** Gives the new copy, or undefined if the last good one stays. */
  async #fetchAgain(place: PlaceInZone): Promise<PackedCalendar | undefined> {
    const { storedId, uid, name, timeZone } = place;
    const rows = await listCalendars(this.#context.store, uid);
    const row = rows.find((each) => each.name === name) ?? noSuchCalendar(name);
    const startedAt = Math.floor(this.#context.clock());
    const request = { storedId, timeZone, feed: row.feed ?? notAFeed(), feedVersion: row.feedVersion, startedAt };
    const outcome = await this.#feeds.fetch(request).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      return { error: error.errors.map(({ detail }) => detail).join(' ') };
    });
    await this.#calendars.putFetched(place, row, startedAt, outcome);
    return outcome !== 'unchanged' && 'contents' in outcome ? outcome.contents : undefined;
  }

  /** An outage, a phone that was deleted meanwhile and a busy moment all pass, so they are not logged. */
  #report(error: unknown): void {
    if (error instanceof StoreUnavailable || error instanceof Refusal) return;
    this.#context.log('error', `Fetching a calendar feed failed: ${messageOf(error)}`);
  }
}
