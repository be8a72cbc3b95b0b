import { v4 as uuid } from 'uuid';
import { Arrival } from './callers/arrival.js';
import { type Call, type Caller, type IncomingCall, STRANGER } from './callers/call.js';
import { type Book, readBook } from './callers/contact-book.js';
import { identify, readCallId } from './callers/identify.js';
import { readOutgoing } from './callers/outgoing.js';
import { type PastEvent, turningPoints } from './callers/past.js';
import { RecentCalls } from './callers/recent-calls.js';
import type { CompiledStack } from './compiled-stack.js';
import { isSameAnswer } from './differences.js';
import { afterEmergencyCall, isDuring } from './emergency.js';
import { callOf, type ForecastRequest, readRange } from './forecast.js';
import type { Disposition } from './input/disposition.js';
import { field, InputError, items, quote } from './input/errors.js';
import { checkReadOnly } from './input/json.js';
import { type ContactInput, DispositionReport, OutgoingCall, PhoneInput, QuietChange } from './input/schemas.js';
import { validate } from './input/validate.js';
import type { Policy } from './policy.js';
import { type Quiet, quietAt } from './quiet.js';
import { isReplyWithoutSwitching, withoutRepeatedSettings } from './quiet-request.js';
import { changeQuiet, toggle } from './quiet-switch.js';
import type { Activation } from './rules/rule.js';
import type { PhoneInfo } from './rules/settings.js';
import { Ruleset, type RulesetOptions, type Stored } from './ruleset.js';
import { resolve, type TraceStep } from './stack.js';
import type { Answer, Challenge, NoAnswer, RejectStatus } from './strategy.js';
import { instantIn } from './time/instants.js';
import { iso } from './time/time.js';
import { boundaries, type Run, runsOf } from './time/timeline.js';
import { zoneOf } from './time/zones.js';

export interface PhoneOptions extends RulesetOptions {
  contacts?: ContactInput[];
  /** @internal Stands in for `contacts`. */
  book?: Book;
  /** Stands in for `contacts`, and for the phone's own memory of who has rung. */
  memory?: Memory;
  /** The policies that it may include, or a way to find one by its id. */
  policies?: readonly Policy[] | ((id: string) => Policy | undefined);
}

/** What a phone knows of its callers. By itself a phone keeps this in memory. Give your own to keep it elsewhere. */
export interface Memory extends Book {
  /** The times of the caller's other calls. */
  earlier(arrival: Arrival): readonly number[];
  record(arrival: Arrival, decision: Decision): void;
}

/** How one call is announced, and why. */
export interface Decision extends Answer {
  id: string;
  phone: string;
  at: string;
  revision: number;
  /** The service could not reach its database, and used the last settings it knew. */
  stale: boolean;
  challenge: Challenge | null;
  noAnswer: NoAnswer | null;
  rejectStatus: RejectStatus | null;
  caller: Caller;
  /** The number that was dialled, whether the phone was busy, and the caller's verification, as they were read. */
  to: string | null;
  busy: boolean;
  /** Null in history from before these were kept. */
  verification: IncomingCall['verification'] | null;
  /** How the call ended. It is null until that is reported to the service, and always in the library. */
  disposition: Disposition | null;
  trace: TraceStep[];
}

export interface Span extends Pick<Answer, 'announcement' | 'action' | 'alert' | 'tone' | 'target'> {
  start: string;
  end: string;
}

export interface PhoneView extends PhoneInfo {
  revision: number;
  quiet: Quiet;
  strategies: readonly Activation[];
  policies: string[];
  announcement: string;
  /** After an emergency call, every call rings aloud until then. Otherwise it is null. */
  emergencyUntil?: string | null;
}

/** Decides how calls are announced. */
export class Phone extends Ruleset {
  protected readonly isPolicy = false;
  readonly #book: Book;
  readonly #memory: Memory | undefined;
  readonly #recent = new RecentCalls();
  readonly #findPolicy: (id: string) => Policy | undefined;

  constructor(input: PhoneInput & { id?: string } = {}, options: PhoneOptions = {}) {
    super(input.id ?? 'phone', options);
    const { contacts, book, memory, policies = [] } = options;
    if (contacts && memory) throw new InputError('Give "contacts" or "memory", not both.');
    this.#findPolicy = typeof policies === 'function' ? policies : (id) => policies.find(({ info }) => info.id === id);
    this.configure(input).resetRevision();
    this.#memory = memory;
    this.#book = memory ?? book ?? readBook(contacts, this.info);
  }

  /** Decides a call, and remembers it. */
  advertise(call: Call | Arrival = {}): Decision {
    const arrival = call instanceof Arrival ? call : this.receive(call);
    const decision = this.preview(arrival);
    this.#recent.add(arrival, decision);
    this.#memory?.record(arrival, decision);
    return decision;
  }

  /** What a call would get at an instant, under today's settings. The call is not remembered. */
  preview(call: (Call & { at?: string }) | Arrival = {}): Decision {
    const arrival = call instanceof Arrival ? call : this.receiveAt(call);
    return this.decide(arrival, this.stack, this.#pastOf(arrival), arrival.stale);
  }

  /** @internal Runs a call through the stack. `past` is what has happened with this caller before. */
  decide(arrival: Arrival, { layers }: CompiledStack, past: readonly PastEvent[], stale: boolean): Decision {
    const { answer, trace } = resolve(layers, arrival.call, this.info, past);
    // The fields are spelt out, because spreading objects is slow enough to show on every call.
    return {
      id: uuid(),
      phone: this.info.id,
      at: iso(arrival.call.at),
      revision: this.revision,
      announcement: answer.announcement,
      action: answer.action,
      alert: answer.alert,
      tone: answer.tone,
      screening: answer.screening,
      challenge: answer.challenge ?? null,
      target: answer.target,
      noAnswer: answer.noAnswer ?? null,
      rejectStatus: answer.rejectStatus ?? null,
      stale,
      caller: arrival.call.caller,
      to: arrival.call.to,
      busy: arrival.call.busy,
      verification: arrival.call.verification,
      disposition: null,
      trace,
    };
  }

  /** Finds out who is calling. The methods above do this by themselves, unless they are given the result. */
  receive(call: Call, at: number = this.clock()): Arrival {
    const marked = isDuring(this.stored.emergency, at) ? { ...call, emergency: true } : call;
    return new Arrival(identify(marked, at, this.info, this.books), this.stack);
  }

  /** Remembers a call that the phone has made, for `callback`. One to the emergency services sets `emergencyUntil`. */
  outgoing(call: OutgoingCall): void {
    validate(OutgoingCall, call);
    const { number, isEmergency } = readOutgoing(call, this.info);
    if (number !== null) this.#recent.addOutgoing(number, this.clock());
    // A call is no change of the phone, so its revision stays.
    if (isEmergency) this.setStored(afterEmergencyCall(this.stored, this.clock()), this.revision);
  }

  /** Remembers how a call ended, for `repeat` and `passedScreening`. Gives false if it knows of no such call. */
  report(report: DispositionReport): boolean {
    validate(DispositionReport, report);
    return this.#recent.report(readCallId(report.callId) ?? '', report.disposition);
  }

  /** @internal Receives a call that is only tried, at the instant that it names. */
  receiveAt(call: Call & { at?: string }): Arrival {
    return this.receive(call, instantIn('at', call.at, zoneOf(this.info)));
  }

  /** What a caller would get in the days ahead. */
  forecast(request: ForecastRequest = {}): Span[] {
    const [start, end] = readRange(request, this.clock(), zoneOf(this.info));
    return [...this.spans(this.receive(callOf(request), start), end)].filter((span) => span !== null);
  }

  /** The forecast piece by piece, for a program that has other work to do in between. Null means "still going". */
  spans(arrival: Arrival, end: number, earlier?: readonly number[]): Generator<Span | null> {
    return this.spansAfter(this.#pastOf(arrival, earlier), arrival, end);
  }

  /** @internal The same, for a caller whose past has been fetched. */
  *spansAfter(past: readonly PastEvent[], { call }: Arrival, end: number): Generator<Span | null> {
    const { stack } = this;
    const next = this.changesOf(stack, past);
    const valueAt = (at: number): Answer => this.answerAt(at, call, stack, past);
    for (const run of runsOf({ valueAt, isSame: isSameAnswer, next }, call.at, end)) yield run && toSpan(run);
  }

  /** @internal What a call would get if it came at another instant. */
  answerAt(at: number, call: IncomingCall, { layers }: CompiledStack, past: readonly PastEvent[]): Answer {
    const isMarkedByNetwork = call.emergency && !isDuring(this.stored.emergency, call.at);
    const emergency = isMarkedByNetwork || isDuring(this.stored.emergency, at);
    return resolve(layers, Object.freeze({ ...call, at, emergency }), this.info, past).answer;
  }

  /** @internal Gives the next instant after any other at which the clock alone may change a caller's answer. */
  changesOf({ layers, lookBacks }: CompiledStack, past: readonly PastEvent[]): (after: number) => number {
    const { emergency } = this.stored;
    const schedules = layers.map(({ conditions }) => conditions);
    return boundaries(schedules, [...turningPoints(lookBacks, past), ...(emergency ?? [])]);
  }

  /** The next instant at which the clock alone may change an answer, in milliseconds, or Infinity. */
  nextChange(after: number = this.clock()): number {
    return this.changesOf(this.stack, [])(after);
  }

  get emergencyUntil(): string | null {
    const [, end = -Infinity] = this.stored.emergency ?? [];
    return this.clock() < end ? iso(end) : null;
  }

  /** The ids of the policies that it includes. */
  get policies(): string[] {
    return [...(this.stored.policies ?? [])];
  }

  get quiet(): Quiet {
    const call = identify({ from: STRANGER }, this.clock(), this.info, []);
    const { announcement } = this.answerAt(call.at, call, this.stack, []);
    return { ...quietAt(this.ownStack.layers, call.at), announcement };
  }

  setQuiet(change: QuietChange): Quiet {
    validate(QuietChange, change);
    const strategies = changeQuiet(this.ownStack.layers, change, this.readContext());
    return this.commit({ ...this.stored, strategies, undo: undefined }).quiet;
  }

  /** A second toggle within a minute puts back what the first one ended. */
  toggleQuiet(): Quiet {
    const { undo, ...stored } = this.stored;
    return this.commit({ ...stored, ...toggle(this.ownStack.layers, undo, this.readContext()) }).quiet;
  }

  /** Changes the settings that are given; null clears one. `strategies` replaces the whole stack, and `quiet` comes last. */
  configure(input: PhoneInput): this {
    validate(PhoneInput, input);
    checkReadOnly(input, () => this.toJSON());
    const next = this.storedAfter(input);
    items('policies', input.policies ?? undefined, (id) => this.#policy(id));
    if (input.policies !== undefined) next.policies = input.policies?.length ? [...input.policies] : undefined;
    const quiet = (typeof input.quiet === 'boolean' ? { enabled: input.quiet } : input.quiet) as
      | QuietChange
      | undefined;
    if (!quiet || isReplyWithoutSwitching(quiet)) return this.commit(next);
    const change = withoutRepeatedSettings(quiet, this.stored.strategies);
    const strategies = field('quiet', () => changeQuiet(this.compile(next), change, this.readContext(next)));
    return this.commit({ ...next, strategies });
  }

  toJSON(): PhoneView {
    const { quiet, revision, strategies, policies, emergencyUntil } = this;
    return { ...this.info, revision, quiet, strategies, policies, announcement: quiet.announcement, emergencyUntil };
  }

  /** The `state` is not checked again: it must open even if a strategy has since been removed. */
  static restore(id: string, revision: number, state: string, options: PhoneOptions = {}): Phone {
    return Phone.fromStored(id, revision, JSON.parse(state), options);
  }

  /** @internal */
  static fromStored(id: string, revision: number, stored: Stored, options: PhoneOptions): Phone {
    // The constructor reads `contacts`, for which it needs the phone's region and number.
    const phone = new Phone({ id, ...(options.contacts && stored.settings) }, options);
    phone.setStored(stored, revision);
    return phone;
  }

  /** @internal The rules of the phone and of its policies. */
  override get stack(): CompiledStack {
    let stack = this.ownStack;
    for (const policy of this.#included()) stack = stack.with(policy.stack);
    return stack;
  }

  protected get books(): readonly Book[] {
    return [this.#book, ...this.#included()];
  }

  /** A program's own memory says when the caller has rung. The phone remembers the rest by itself. */
  #pastOf(arrival: Arrival, rang = this.#memory?.earlier(arrival)): PastEvent[] {
    // A program with a database of its own may have put what it fetched on the arrival.
    const past = this.#recent.pastOf(arrival, this.stack.kinds, arrival);
    if (!rang) return past;
    return [...rang.map((at): PastEvent => ({ kind: 'rang', at })), ...past.filter(({ kind }) => kind !== 'rang')];
  }

  /** Its policies, outermost first. */
  #included(): Policy[] {
    return this.stored.policies?.map((id) => this.#policy(id)).reverse() ?? [];
  }

  #policy(id: string): Policy {
    const policy = this.#findPolicy(id);
    if (policy) return policy;
    throw new InputError(`There is no policy ${quote(id)}. Create it first.`);
  }
}

function toSpan({ start, end, value: { announcement, action, alert, tone, target } }: Run<Answer>): Span {
  return { start: iso(start), end: iso(end), announcement, action, alert, tone, target };
}
