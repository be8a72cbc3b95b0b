import { type Call, type IncomingCall, identify, numbersOf, STRANGER } from '../core/callers/call.js';
import { field } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';
import type { Decision } from '../core/phone.js';
import type { PhoneInfo } from '../core/strategy.js';
import { appendSpan, type ForecastRequest, readRange, type Span } from '../core/time/forecast.js';
import { MINUTE, readInstant } from '../core/time/time.js';
import { inTurns } from '../runtime/turns.js';
import { type CallPosition, callTimes, listCalls, lookUpCall } from '../store/calls.js';
import { StoreUnavailable } from '../store/store.js';
import type { Context } from './context.js';
import type { History } from './history.js';
import { badCursor, type Page, type PageRequest, readPage } from './page.js';
import { isCurrent, type Known, type PhoneCache } from './phone-cache.js';
import { keptSince } from './retention.js';

/** A call with all that is needed to decide it. */
interface Facts {
  known: Known;
  call: IncomingCall;
  /** The numbers that count as this caller's. */
  numbers: string[];
  /** The times of stored calls from those numbers. */
  stored: number[];
  stale: boolean;
}

/** Loads a phone, decides, and records. */
export class Calls {
  readonly #context: Context;
  readonly #cache: PhoneCache;
  readonly #history: History;

  constructor(context: Context, cache: PhoneCache, history: History) {
    this.#context = context;
    this.#cache = cache;
    this.#history = history;
  }

  async advertise(id: string, call: Call): Promise<{ decision: Decision; phone: PhoneInfo }> {
    const started = performance.now();
    const facts = await this.#gather(id, call, this.#context.clock());
    // No await between deciding and recording, or two calls at once would miss each other.
    const decision = this.#decide(facts);
    this.#history.record(facts.known.uid, facts.call, decision);
    this.#context.metrics.count(decision, performance.now() - started);
    const hold = this.#history.holdBack();
    if (hold) await hold;
    return { decision, phone: facts.known.phone.info };
  }

  async preview(id: string, { at, ...call }: Call & { at?: string }): Promise<Decision> {
    const instant = at === undefined ? this.#context.clock() : field('at', () => readInstant(at));
    return this.#decide(await this.#gather(id, call, instant));
  }

  async forecast(id: string, request: ForecastRequest): Promise<Span[]> {
    const [start, end] = readRange(request, this.#context.clock());
    const { uid, phone, book } = await this.#cache.current(id);
    const call = identify({ from: request.from ?? STRANGER.from }, start, phone.info.region, book);
    const numbers = numbersOf(call.caller, book);
    const stored = await callTimes(this.#context.store, uid, numbers, start - LIMITS.repeatMinutes * MINUTE, end);
    const earlier = [...stored, ...this.#history.recentTimes(uid, numbers, null)];
    const spans: Span[] = [];
    await inTurns(phone.decideUntil(call, earlier, end), (span) => appendSpan(spans, span));
    return spans;
  }

  /** Newest first. */
  async list(id: string, request: PageRequest): Promise<Page<Decision>> {
    const row = await this.#cache.row(id);
    await this.#history.flush();
    const { items, next } = await readPage(
      request,
      (after, limit) => listCalls(this.#context.store, row, keptSince(this.#context), toPosition(after), limit),
      ({ position }) => position.join('-'),
    );
    return { items: items.map(({ decision }) => decision), next };
  }

  #decide({ known, call, numbers, stored, stale }: Facts): Decision {
    const decision = known.phone.decide(
      call,
      stored.concat(this.#history.recentTimes(known.uid, numbers, call.callId)),
    );
    decision.stale = stale;
    return decision;
  }

  /** One query, unless the phone has changed since this process last saw it. */
  async #gather(id: string, input: Call, at: number): Promise<Facts> {
    let known = this.#cache.lastSeen(id);
    let justLoaded = false;
    try {
      for (;;) {
        if (known) {
          const facts = factsOf(known, input, at);
          const found = await lookUpCall(this.#context.store, id, facts.call, facts.numbers, known.phone.repeats);
          facts.stored = found?.earlier ?? [];
          if (justLoaded || (found && isCurrent(known, found.stamp))) return facts;
        }
        known = await this.#cache.current(id);
        justLoaded = true;
      }
    } catch (error) {
      const lastKnown = error instanceof StoreUnavailable ? this.#cache.lastSeen(id) : undefined;
      // Without its book a phone would treat family as strangers. A 503 makes the proxy ring instead.
      if (!lastKnown?.hasBook) throw error;
      return { ...factsOf(lastKnown, input, at), stale: true };
    }
  }
}

function factsOf(known: Known, input: Call, at: number): Facts {
  const call = identify(input, at, known.phone.info.region, known.book);
  return { known, call, numbers: numbersOf(call.caller, known.book), stored: [], stale: false };
}

function toPosition(cursor: string): CallPosition {
  if (cursor === '') return [Number.MAX_SAFE_INTEGER, 0];
  const [, at, seq] = /^(\d{1,15})-(\d{1,15})$/.exec(cursor) ?? [];
  if (!at) throw badCursor();
  return [Number(at), Number(seq)];
}
