import type { Arrival } from '../core/callers/arrival.js';
import { type Call, STRANGER } from '../core/callers/call.js';
import { LIMITS } from '../core/input/limits.js';
import type { Decision, Phone, Span } from '../core/phone.js';
import type { PhoneInfo } from '../core/rules/settings.js';
import { type ForecastRequest, readRange } from '../core/time/forecast.js';
import { instantIn, MINUTE } from '../core/time/time.js';
import { inTurns, LARGE, turn } from '../runtime/turns.js';
import { type CallPosition, callTimes, clearCalls, listCalls, lookUpCall } from '../store/calls.js';
import { StoreUnavailable } from '../store/store.js';
import type { Cache } from './cache.js';
import type { Context } from './context.js';
import type { History } from './history.js';
import { badCursor, type Page, type PageRequest, readPage } from './page.js';
import { keptSince } from './retention.js';

const CALLS_PER_CLEAR = 5_000;

interface CallFilter {
  from?: string;
  action?: Decision['action'];
}

/** Fetches what a call needs, and hands it to its phone. */
export class Calls {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #history: History;

  constructor(context: Context, cache: Cache, history: History) {
    this.#context = context;
    this.#cache = cache;
    this.#history = history;
  }

  async advertise(id: string, call: Call): Promise<{ decision: Decision; phone: PhoneInfo }> {
    const started = performance.now();
    const { phone, arrival } = await this.#receive(id, call, this.#context.clock());
    const decision = phone.advertise(arrival);
    this.#context.metrics.count(decision, performance.now() - started);
    const hold = this.#history.holdBack();
    if (hold) await hold;
    return { decision, phone: phone.info };
  }

  async preview(id: string, call: Call & { at?: string }): Promise<Decision> {
    const { phone, arrival } = await this.#receive(id, call, instantIn('at', call.at) ?? this.#context.clock());
    return phone.preview(arrival);
  }

  async forecast(id: string, request: ForecastRequest): Promise<Span[]> {
    const { store, clock } = this.#context;
    const [start, end] = readRange(request, clock());
    const { uid, phone } = await this.#cache.current(id);
    const arrival = phone.receive({ from: request.from ?? STRANGER }, start);
    arrival.written = this.#history.written;
    arrival.fetched = await callTimes(store, uid, arrival.numbers, start - LIMITS.repeatMinutes * MINUTE, end);
    const spans: Span[] = [];
    await inTurns(phone.spans(arrival, end), (span) => span && spans.push(span));
    return spans;
  }

  /** Newest first. */
  async list(id: string, { from, action, ...request }: PageRequest & CallFilter): Promise<Page<Decision>> {
    const known = await this.#cache.settings(id);
    const caller = from === undefined ? undefined : known.phone.receive({ from }).call;
    const numbers: unknown[] | undefined =
      caller && (caller.caller.anonymous ? [null] : [...caller.numbers, caller.formerly]);
    await this.#history.flush();
    return readPage(request, {
      read: (after, limit) => listCalls(this.#context.store, known, keptSince(this.#context), toPosition(after), limit),
      keyOf: ({ position }) => position.join('-'),
      show: ({ decision }) =>
        (numbers?.includes(decision.caller.number) ?? true) && (action ?? decision.action) === decision.action
          ? decision
          : undefined,
    });
  }

  async clear(id: string): Promise<void> {
    const { uid } = await this.#cache.settings(id);
    await this.#history.flush();
    // In bites, so that other phones' changes get their turn.
    while ((await this.#context.store.transaction((tx) => clearCalls(tx, uid, CALLS_PER_CLEAR))) === CALLS_PER_CLEAR);
  }

  /** One query, unless the phone has changed since this process last saw it. */
  async #receive(id: string, call: Call, at: number): Promise<{ phone: Phone; arrival: Arrival }> {
    let known = this.#cache.lastSeen(id);
    try {
      for (let isFresh = false; ; isFresh = true) {
        if (isFresh) known = await this.#cache.current(id);
        if (!known) continue;
        const { phone, version, bookVersion } = known;
        const arrival = phone.receive(call, at);
        arrival.written = this.#history.written;
        if (isCostly(arrival)) await turn({ alone: true });
        const found = await lookUpCall(this.#context.store, id, arrival);
        arrival.fetched = found?.earlier ?? [];
        if (!isFresh && (found?.stamps.stamp !== version.stamp || found.stamps.bookStamp !== bookVersion.stamp))
          continue;
        if (known.stateLength > LARGE || isCostly(arrival)) await turn();
        return { phone, arrival };
      }
    } catch (error) {
      known = error instanceof StoreUnavailable ? this.#cache.lastSeen(id) : undefined;
      // Without its book a phone would treat family as strangers. A 503 makes the proxy ring instead.
      if (!known?.hasBook) throw error;
      return { phone: known.phone, arrival: Object.assign(known.phone.receive(call, at), { stale: true }) };
    }
  }
}

const isCostly = ({ call, numbers, repeats }: Arrival): boolean =>
  numbers.length * repeats.length > 200 || call.caller.groups.length > 200;

function toPosition(cursor: string): CallPosition {
  if (cursor === '') return [Number.MAX_SAFE_INTEGER, 0];
  const [, at, seq] = /^(\d{1,15})-(\d{1,15})$/.exec(cursor) ?? [];
  if (!at) throw badCursor();
  return [Number(at), Number(seq)];
}
