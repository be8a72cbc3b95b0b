// The path of a call: look in the cache, check it against the database, load it if it is out of date, and decide.
import type { Arrival, FetchedCalls } from '../../core/callers/arrival.js';
import type { Call } from '../../core/callers/call.js';
import type { CompiledStack } from '../../core/compiled-stack.js';
import { callOf, type ForecastRequest, readRange } from '../../core/forecast.js';
import { InputError } from '../../core/input/errors.js';
import type { Decision, Phone, Span } from '../../core/phone.js';
import type { PhoneInfo } from '../../core/rules/settings.js';
import { zoneOf } from '../../core/time/zones.js';
import { inTurns, LARGE, turn } from '../../runtime/turns.js';
import { type ExpectedStamps, Lookups, searchesFor } from '../../store/lookups.js';
import { findPast } from '../../store/past.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import { expectedStamps, hasBooks, type Snapshot, totalStateLength } from '../cache/snapshot.js';
import type { Context } from '../context.js';
import type { Outgoing } from './outgoing.js';
import { NOTHING_FETCHED, type Recorder } from './recorder.js';

/** A decision that lists more groups than this is costly to record and send. */
const MANY_GROUPS = 200;
/** Calendars of very short events could otherwise make a forecast of 100 MB. */
const MAX_SPANS = 10_000;
const NOTHING_TO_CHECK: ExpectedStamps[] = [];
/** Of each kind. With more, a forecast could take a minute. */
const MAX_EVENTS_IN_FORECAST = 200;

/** Finds out who is calling. It runs again if the cached phone turns out to be out of date. */
type Identify = (phone: Phone) => Arrival;

/** Everything that is needed to decide a call. */
interface Prepared {
  snapshot: Snapshot<Phone>;
  /** The rules as they were when the caller was identified. A policy may change while the call waits. */
  stack: CompiledStack;
  arrival: Arrival;
  fromDatabase: FetchedCalls;
  /** The database has confirmed the snapshot. A decision that is made without that is marked as stale. */
  isCurrent: boolean;
}

export class Calls {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;
  readonly #outgoing: Outgoing;
  readonly #lookups: Lookups;

  constructor(context: Context, cache: Cache, recorder: Recorder, outgoing: Outgoing) {
    this.#context = context;
    this.#cache = cache;
    this.#recorder = recorder;
    this.#outgoing = outgoing;
    this.#lookups = new Lookups(context.store);
  }

  /** Decides a real call, and records it. */
  async advertise(id: string, call: Call): Promise<{ decision: Decision; phone: PhoneInfo; emergency: boolean }> {
    const started = performance.now();
    const marked = this.#outgoing.hasUnstoredEmergency(id) ? { ...call, emergency: true } : call;
    const prepared = await this.#prepare(id, (phone) => phone.receive(marked));
    const { snapshot, arrival } = prepared;

    // No `await` comes between deciding and recording, so that of two calls at once the second sees the first.
    const decision = this.#decide(prepared);
    this.#recorder.record(snapshot.uid, arrival, decision);
    this.#context.metrics.count(decision, performance.now() - started);

    if (this.#recorder.isBehind) await this.#recorder.waitBriefly();
    return { decision, phone: snapshot.ruleset.info, emergency: arrival.call.emergency };
  }

  async preview(id: string, call: Call & { at?: string }): Promise<Decision> {
    return this.#decide(await this.#prepare(id, (phone) => phone.receiveAt(call)));
  }

  async forecast(id: string, request: ForecastRequest): Promise<Span[]> {
    const { store, clock } = this.#context;
    const { uid, ruleset: phone } = await this.#cache.getWithBooks<Phone>(id);
    const [start, end] = readRange(request, clock(), zoneOf(phone.info));
    const arrival = phone.receive(callOf(request), start);

    const { written } = this.#recorder;
    const { stack } = phone;
    const search = { uid, numbers: arrival.numbers, lookBacks: stack.lookBacks, start, end };
    const fetched = await findPast(store, { ...search, limit: MAX_EVENTS_IN_FORECAST });
    const past = this.#recorder.pastOf(uid, arrival, stack.kinds, { fetched, written });

    const spans: Span[] = [];
    await inTurns(id, phone.spansAfter(past, arrival, end), (span) => {
      if (span && spans.push(span) > MAX_SPANS)
        throw new InputError(`The answer changes over ${MAX_SPANS} times in these days. Ask for fewer days.`, '/days');
    });
    return spans;
  }

  async #prepare(id: string, identify: Identify): Promise<Prepared> {
    try {
      // Nearly every call finds its phone in the cache and unchanged, and makes only this one query.
      const cached = this.#cache.lastSeen<Phone>(id);
      if (cached) {
        const prepared = await this.#lookUp(cached, identify, expectedStamps(cached));
        if (prepared.isCurrent) return prepared;
      }
      // What has been loaded since the call came is current enough for it.
      const loaded = await this.#cache.getWithBooks<Phone>(id);
      return await this.#lookUp(loaded, identify, NOTHING_TO_CHECK);
    } catch (error) {
      const cached = this.#cache.lastSeen<Phone>(id);
      // Without its books the phone would treat family as strangers. An error makes the proxy ring instead.
      if (!(error instanceof StoreUnavailable) || !cached || !hasBooks(cached)) throw error;
      const { ruleset: phone } = cached;
      const arrival = identify(phone);
      return { snapshot: cached, stack: phone.stack, arrival, fromDatabase: NOTHING_FETCHED, isCurrent: false };
    }
  }

  /** Checks the stamps and fetches the caller's past, in one query. */
  async #lookUp(snapshot: Snapshot<Phone>, identify: Identify, expected: ExpectedStamps[]): Promise<Prepared> {
    const { stack } = snapshot.ruleset;
    const arrival = identify(snapshot.ruleset);
    const { written } = this.#recorder;
    const lookBacks = arrival.numbers.length > 0 ? stack.lookBacksFor(arrival.call) : [];
    const searches = lookBacks.length > 0 ? searchesFor(snapshot.uid, arrival, lookBacks) : undefined;
    const { isCurrent, past } = await this.#lookups.ask(expected, searches);

    const isCostly = totalStateLength(snapshot) > LARGE || arrival.call.caller.groups.length > MANY_GROUPS;
    if (isCurrent && isCostly) await turn(snapshot.storedId);
    return { snapshot, stack, arrival, fromDatabase: { fetched: past, written }, isCurrent };
  }

  #decide({ snapshot, stack, arrival, fromDatabase, isCurrent }: Prepared): Decision {
    const past = this.#recorder.pastOf(snapshot.uid, arrival, stack.kinds, fromDatabase);
    return snapshot.ruleset.decide(arrival, stack, past, !isCurrent);
  }
}
