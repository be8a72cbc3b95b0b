import { v4 as uuid } from 'uuid';
import { Arrival } from './callers/arrival.js';
import { type Call, type Caller, type IncomingCall, STRANGER } from './callers/call.js';
import { type Book, readBook } from './callers/contact-book.js';
import { identify } from './callers/identify.js';
import { RecentCalls } from './callers/recent-calls.js';
import type { CompiledStack } from './compiled-stack.js';
import { isSameAnswer } from './differences.js';
import type { Disposition } from './disposition.js';
import { callOf, type ForecastRequest, readRange } from './forecast.js';
import { field, InputError, items, quote } from './input/errors.js';
import { checkReadOnly } from './input/json.js';
import { type ContactInput, PhoneInput, QuietChange } from './input/schemas.js';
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
  /** Stands in for `contacts`, and for the phone's own memory of calls. */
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
}

/** Decides how calls are announced. */
export class Phone extends Ruleset {
  protected readonly isPolicy = false;
  readonly #memory: Memory;
  readonly #findPolicy: (id: string) => Policy | undefined;

  constructor(input: PhoneInput & { id?: string } = {}, options: PhoneOptions = {}) {
    super(input.id ?? 'phone', options);
    const { contacts, book, memory, policies = [] } = options;
    if (contacts && memory) throw new InputError('Give "contacts" or "memory", not both.');
    this.#findPolicy = typeof policies === 'function' ? policies : (id) => policies.find(({ info }) => info.id === id);
    this.configure(input).resetRevision();
    this.#memory = memory ?? ownMemory(book ?? readBook(contacts, this.info));
  }

  /** Decides a call, and remembers it. */
  advertise(call: Call | Arrival = {}): Decision {
    const arrival = call instanceof Arrival ? call : this.receive(call);
    const decision = this.preview(arrival);
    this.#memory.record(arrival, decision);
    return decision;
  }

  /** What a call would get at an instant, under today's settings. The call is not remembered. */
  preview(call: (Call & { at?: string }) | Arrival = {}): Decision {
    const arrival = call instanceof Arrival ? call : this.receiveAt(call);
    return this.decide(arrival, this.stack, this.#memory.earlier(arrival), arrival.stale);
  }

  /** @internal Runs a call through the stack. `earlier` holds the times of the caller's other calls. */
  decide(arrival: Arrival, { layers }: CompiledStack, earlier: readonly number[], stale: boolean): Decision {
    const { answer, trace } = resolve(layers, arrival.call, this.info, earlier);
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
    return new Arrival(identify(call, at, this.info, this.books), this.stack.repeats);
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
  *spans(arrival: Arrival, end: number, earlier = this.#memory.earlier(arrival)): Generator<Span | null> {
    const { layers } = this.stack;
    const next = boundaries(
      layers.map(({ conditions }) => conditions),
      earlier.flatMap((then) => arrival.repeats.flatMap(({ min, max }) => [then + min, then + max + 1])),
    );
    const valueAt = (at: number): Answer =>
      resolve(layers, Object.freeze({ ...arrival.call, at }), this.info, earlier).answer;
    for (const run of runsOf({ valueAt, isSame: isSameAnswer, next }, arrival.call.at, end)) yield run && toSpan(run);
  }

  /** The next instant at which the clock alone may change an answer, in milliseconds, or Infinity. */
  nextChange(after: number = this.clock()): number {
    return boundaries(this.stack.layers.map(({ conditions }) => conditions))(after);
  }

  /** The ids of the policies that it includes. */
  get policies(): string[] {
    return [...(this.stored.policies ?? [])];
  }

  get quiet(): Quiet {
    const call = identify({ from: STRANGER }, this.clock(), this.info, []);
    const { announcement } = resolve(this.stack.layers, call, this.info, []).answer;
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
    const { quiet, revision, strategies, policies } = this;
    return { ...this.info, revision, quiet, strategies, policies, announcement: quiet.announcement };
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
    return [this.#memory, ...this.#included()];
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

function ownMemory(book: Book): Memory {
  const recent = new RecentCalls();
  return {
    find: (number) => book.find(number),
    findRanges: (number) => book.findRanges?.(number) ?? [],
    hasGroup: (group) => book.hasGroup?.(group) ?? true,
    earlier(arrival) {
      // A program with a database of its own may have put what it fetched on the arrival.
      const { fetched, written } = arrival;
      return recent.earlier(arrival, { fetched, written });
    },
    record: (arrival, { id }) => recent.add(arrival, id),
  };
}
