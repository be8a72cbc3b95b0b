// The path of a call: look in the cache, check it against the database, load it if it is out of date, and decide.
import type { Arrival, FetchedCalls } from '../core/callers/arrival.js';
import { type Call, STRANGER } from '../core/callers/call.js';
import { LIMITS } from '../core/input/limits.js';
import type { Decision, Phone, Span } from '../core/phone.js';
import type { PhoneInfo } from '../core/rules/settings.js';
import { type ForecastRequest, readRange } from '../core/time/forecast.js';
import { instantIn, MINUTE } from '../core/time/time.js';
import { inTurns, LARGE, turn } from '../runtime/turns.js';
import { callTimes } from '../store/calls.js';
import { type ExpectedStamps, Lookups } from '../store/lookups.js';
import { StoreUnavailable } from '../store/store.js';
import type { Cache } from './cache.js';
import type { Context } from './context.js';
import type { Recorder } from './recorder.js';
import { expectedStamps, hasBooks, type Snapshot, totalStateLength } from './snapshot.js';

/** A decision that lists more groups than this is costly to record and send. */
const MANY_GROUPS = 200;
const NOTHING_FETCHED: FetchedCalls = { fetched: [], written: 0 };

/** Finds out who is calling. It runs again if the cached phone turns out to be out of date. */
type Receive = (phone: Phone) => Arrival;

/** Everything that is needed to decide a call. */
interface Prepared {
  snapshot: Snapshot<Phone>;
  arrival: Arrival;
  earlierCalls: FetchedCalls;
  /** The database did not answer. */
  stale: boolean;
}

export class Calls {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;
  readonly #lookups: Lookups;

  constructor(context: Context, cache: Cache, recorder: Recorder) {
    this.#context = context;
    this.#cache = cache;
    this.#recorder = recorder;
    this.#lookups = new Lookups(context.store);
  }

  async advertise(id: string, call: Call): Promise<{ decision: Decision; phone: PhoneInfo }> {
    const started = performance.now();
    const now = this.#context.clock();
    const prepared = await this.#prepare(id, (phone) => phone.receive(call, now));
    const { snapshot, arrival } = prepared;

    // No `await` comes between deciding and recording, so that of two calls at once the second sees the first.
    const decision = this.#decide(prepared);
    this.#recorder.record(snapshot.uid, arrival, decision);
    this.#context.metrics.count(decision, performance.now() - started);

    if (this.#recorder.isBehind) await this.#recorder.waitBriefly();
    return { decision, phone: snapshot.ruleset.info };
  }

  async preview(id: string, call: Call & { at?: string }): Promise<Decision> {
    const at = instantIn('at', call.at) ?? this.#context.clock();
    return this.#decide(await this.#prepare(id, (phone) => phone.receive(call, at)));
  }

  async forecast(id: string, request: ForecastRequest): Promise<Span[]> {
    const { store, clock } = this.#context;
    const [start, end] = readRange(request, clock());
    const { uid, ruleset: phone } = await this.#cache.getWithBooks<Phone>(id);
    const arrival = phone.receive({ from: request.from ?? STRANGER }, start);

    const { written } = this.#recorder;
    const fetched = await callTimes(store, uid, arrival.numbers, start - LIMITS.repeatMinutes * MINUTE, end);
    const earlier = this.#recorder.earlierTimes(uid, arrival, { fetched, written });

    const spans: Span[] = [];
    await inTurns(id, phone.spans(arrival, end, earlier), (span) => span && spans.push(span));
    return spans;
  }

  async #prepare(id: string, receive: Receive): Promise<Prepared> {
    try {
      // Nearly every call finds its phone in the cache and unchanged, and makes only this one query.
      const cached = this.#cache.lastSeen<Phone>(id);
      const prepared = cached && (await this.#lookUp(cached, receive, expectedStamps(cached)));
      if (prepared) return prepared;

      // What has been loaded since the call came is current enough for it, so its stamps need no check.
      const loaded = await this.#cache.getWithBooks<Phone>(id);
      return (await this.#lookUp(loaded, receive, [])) as Prepared;
    } catch (error) {
      const cached = this.#cache.lastSeen<Phone>(id);
      // Without its books the phone would treat family as strangers. An error makes the proxy ring instead.
      if (!(error instanceof StoreUnavailable) || !cached || !hasBooks(cached)) throw error;
      return { snapshot: cached, arrival: receive(cached.ruleset), earlierCalls: NOTHING_FETCHED, stale: true };
    }
  }

  /** Fetches the caller's earlier calls. Gives undefined if the database does not have the expected stamps. */
  async #lookUp(
    snapshot: Snapshot<Phone>,
    receive: Receive,
    expected: ExpectedStamps[],
  ): Promise<Prepared | undefined> {
    const arrival = receive(snapshot.ruleset);
    const { written } = this.#recorder;
    const { isCurrent, earlier } = await this.#lookups.ask(expected, snapshot.uid, arrival);
    if (!isCurrent) return undefined;

    const isCostly = totalStateLength(snapshot) > LARGE || arrival.call.caller.groups.length > MANY_GROUPS;
    if (isCostly) await turn(snapshot.key);
    return { snapshot, arrival, earlierCalls: { fetched: earlier, written }, stale: false };
  }

  #decide({ snapshot, arrival, earlierCalls, stale }: Prepared): Decision {
    const earlier = this.#recorder.earlierTimes(snapshot.uid, arrival, earlierCalls);
    return snapshot.ruleset.decide(arrival, earlier, stale);
  }
}
