import type { Arrival } from '../core/callers/arrival.js';
import { type Call, STRANGER } from '../core/callers/call.js';
import { LIMITS } from '../core/input/limits.js';
import type { Decision, Phone, Span } from '../core/phone.js';
import type { PhoneInfo } from '../core/rules/settings.js';
import { type ForecastRequest, readRange } from '../core/time/forecast.js';
import { instantIn, MINUTE } from '../core/time/time.js';
import { inTurns, turn } from '../runtime/turns.js';
import { type CallPosition, callTimes, clearCalls, listCalls } from '../store/calls.js';
import { Lookups, probesFor } from '../store/lookups.js';
import { StoreUnavailable } from '../store/store.js';
import { type Cache, isLarge } from './cache.js';
import type { Context } from './context.js';
import type { History } from './history.js';
import { badCursor, type Page, type PageRequest, readPage } from './page.js';
import { keptSince } from './retention.js';

const MANY_GROUPS = 200;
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
  readonly #lookups: Lookups;

  constructor(context: Context, cache: Cache, history: History) {
    this.#context = context;
    this.#cache = cache;
    this.#history = history;
    this.#lookups = new Lookups(context.store);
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
    const { uid, ruleset: phone } = await this.#cache.current<Phone>(id);
    const arrival = phone.receive({ from: request.from ?? STRANGER }, start);
    arrival.written = this.#history.written;
    arrival.fetched = await callTimes(store, uid, arrival.numbers, start - LIMITS.repeatMinutes * MINUTE, end);
    const spans: Span[] = [];
    await inTurns(phone.spans(arrival, end), (span) => span && spans.push(span), id);
    return spans;
  }

  /** Newest first. */
  async list(id: string, { from, action, ...request }: PageRequest & CallFilter): Promise<Page<Decision>> {
    const { uid, ruleset: phone } = await this.#cache.settings<Phone>(id);
    const caller = from === undefined ? undefined : phone.receive({ from }).call;
    const numbers: unknown[] | undefined =
      caller && (caller.caller.anonymous ? [null] : [...caller.numbers, caller.formerly]);
    await this.#history.flush();
    return readPage(request, {
      read: (after, limit) =>
        listCalls(this.#context.store, { id, uid }, keptSince(this.#context), toPosition(after), limit),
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

  /** One lookup, unless the phone or a policy has changed since this process last saw it. */
  async #receive(id: string, call: Call, at: number): Promise<{ phone: Phone; arrival: Arrival }> {
    try {
      for (let isFresh = false; ; isFresh = true) {
        const known = isFresh ? await this.#cache.current<Phone>(id) : this.#cache.lastSeen<Phone>(id);
        const all = known && this.#cache.withPolicies(known);
        if (!known || !all) continue;
        const phone = known.ruleset;
        const arrival = phone.receive(call, at);
        arrival.written = this.#history.written;
        const beliefs = isFresh ? [] : all.map(({ belief }) => belief);
        const { outdated, earlier } = await this.#lookups.ask(beliefs, probesFor(known.uid, arrival));
        if (outdated.length > 0) continue;
        arrival.fetched = earlier;
        if (isLarge(known) || arrival.call.caller.groups.length > MANY_GROUPS) await turn(id);
        return { phone, arrival };
      }
    } catch (error) {
      const known = error instanceof StoreUnavailable ? this.#cache.lastSeen<Phone>(id) : undefined;
      // Without a book the phone would treat family as strangers. A 503 makes the proxy ring instead.
      if (!known || !this.#cache.withPolicies(known)?.every(({ hasBook }) => hasBook)) throw error;
      return { phone: known.ruleset, arrival: Object.assign(known.ruleset.receive(call, at), { stale: true }) };
    }
  }
}

function toPosition(cursor: string): CallPosition {
  if (cursor === '') return [Number.MAX_SAFE_INTEGER, 0];
  const [, at, seq] = /^(\d{1,15})-(\d{1,15})$/.exec(cursor) ?? [];
  if (!at) throw badCursor();
  return [Number(at), Number(seq)];
}
