import { v4 as uuid } from 'uuid';
import { Arrival } from './callers/arrival.js';
import { type Call, type Caller, identify, STRANGER } from './callers/call.js';
import { type Book, readBook } from './callers/contact-book.js';
import { type RepeatRange, repeatsOf } from './callers/matchers.js';
import { RecentCalls } from './callers/recent-calls.js';
import { InputError, items, quote } from './input/errors.js';
import { ActivationInput, type ContactInput, PhoneInput, QuietChange } from './input/schemas.js';
import { validate } from './input/validate.js';
import { changeQuiet, type Quiet, quietAt, quietBy } from './quiet.js';
import { Conditions } from './rules/conditions.js';
import { type Activation, checkStack, type ReadContext, readRule, withRule } from './rules/rule.js';
import { effective, NO_SETTINGS, type PhoneInfo, readSettings, type Settings } from './rules/settings.js';
import { inStackOrder, type Layer, resolve, type TraceStep } from './stack.js';
import { strategies as builtIn } from './strategies/index.js';
import type { Answer, StrategyTable } from './strategy.js';
import { checkTable, type Table } from './table.js';
import { type ForecastRequest, readRange } from './time/forecast.js';
import { type Clock, instantIn, iso } from './time/time.js';
import { boundaries } from './time/timeline.js';
import { zoneNamed } from './time/zones.js';

export interface PhoneOptions {
  clock?: Clock;
  strategies?: StrategyTable;
  contacts?: ContactInput[];
  /** Stands in for `contacts`, and for the phone's own memory of calls. */
  memory?: Memory;
}

/** What a phone knows of its callers. By itself it keeps this in memory; the service keeps it in a database. */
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
  caller: Caller;
  trace: TraceStep[];
}

export interface Span extends Pick<Answer, 'announcement' | 'action' | 'alert'> {
  start: string;
  end: string;
}

export interface PhoneView extends PhoneInfo {
  revision: number;
  quiet: Quiet;
  strategies: readonly Activation[];
  announcement: string;
}

/** Decides how calls are announced. A change either takes effect whole, or throws an InputError. */
export class Phone {
  readonly #clock: Clock;
  readonly #table: Table;
  readonly #memory: Memory;
  #state: { settings: Settings; strategies: readonly Activation[] } = { settings: NO_SETTINGS, strategies: [] };
  #revision = 1;
  #info: PhoneInfo;
  /** Outermost first. */
  #layers: Layer[] = [];
  #repeats: RepeatRange[] = [];

  constructor(
    input: PhoneInput & { id?: string } = {},
    { clock = Date.now, strategies = builtIn, contacts, memory }: PhoneOptions = {},
  ) {
    if (contacts && memory) throw new InputError('Give "contacts" or "memory", not both.');
    this.#clock = clock;
    this.#table = checkTable(strategies);
    this.#info = Object.freeze({ id: input.id ?? 'phone', ...NO_SETTINGS });
    this.configure(input);
    this.#revision = 1;
    this.#memory = memory ?? ownMemory(readBook(contacts, this.#info.region));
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
    const arrival = call instanceof Arrival ? call : this.receive(call, instantIn('at', call.at));
    const { answer, trace } = resolve(this.#layers, arrival.call, this.#info, this.#memory.earlier(arrival));
    // Spelt out, because spreading objects is slow enough to show on every call.
    return {
      id: uuid(),
      phone: this.#info.id,
      at: iso(arrival.call.at),
      revision: this.#revision,
      announcement: answer.announcement,
      action: answer.action,
      alert: answer.alert,
      tone: answer.tone,
      screening: answer.screening,
      target: answer.target,
      stale: arrival.stale,
      caller: arrival.call.caller,
      trace,
    };
  }

  /** Finds out who is calling. The methods above do this by themselves, unless they are given the result. */
  receive(call: Call, at: number = this.#clock()): Arrival {
    return new Arrival(identify(call, at, this.#info.region, this.#memory), this.#memory, this.#repeats);
  }

  /** What a caller would get in the days ahead. */
  forecast(request: ForecastRequest = {}): Span[] {
    const [start, end] = readRange(request, this.#clock());
    return [...this.spans(this.receive({ from: request.from ?? STRANGER }, start), end)].filter(
      (span) => span !== null,
    );
  }

  /** The forecast piece by piece, for a program that has other work to do in between. Null means "still going". */
  *spans(arrival: Arrival, end: number): Generator<Span | null> {
    const earlier = this.#memory.earlier(arrival);
    const next = boundaries(
      this.#layers.map(({ conditions }) => conditions),
      earlier.flatMap((then) => this.#repeats.flatMap(({ min, max }) => [then + min, then + max + 1])),
    );
    let span: Span | null = null;
    for (let { at } = arrival.call; at < end; at = next(at)) {
      const call = Object.freeze({ ...arrival.call, at });
      const { announcement, action, alert } = resolve(this.#layers, call, this.#info, earlier).answer;
      const isSame: boolean = span?.announcement === announcement && span.action === action && span.alert === alert;
      yield span && !isSame ? { ...span, end: iso(at) } : null;
      if (!isSame) span = { start: iso(at), end: iso(end), announcement, action, alert };
    }
    yield span;
  }

  /** The phone's id and settings, as strategies see them. */
  get info(): PhoneInfo {
    return this.#info;
  }

  /** Counts the changes that had an effect. */
  get revision(): number {
    return this.#revision;
  }

  /** Its rules, innermost first. */
  get strategies(): readonly Activation[] {
    return this.#state.strategies;
  }

  get quiet(): Quiet {
    const { call } = this.receive({ from: STRANGER });
    const { announcement } = resolve(this.#layers, call, this.#info, []).answer;
    return { ...quietAt(this.#layers, call.at), announcement };
  }

  /** Adds a rule, or replaces the one of the same name in its place. */
  activate(rule: string | ActivationInput): this {
    const input = typeof rule === 'string' ? { name: rule } : rule;
    validate(ActivationInput, input);
    return this.#change(withRule(this.strategies, readRule(input, this.#context())));
  }

  deactivate(name: string): this {
    return this.#change(this.strategies.filter((rule) => rule.name !== name));
  }

  setQuiet(change: QuietChange): Quiet {
    validate(QuietChange, change);
    return this.#change(changeQuiet(this.#layers, change, this.#context())).quiet;
  }

  toggleQuiet(): Quiet {
    return this.setQuiet({ enabled: quietBy(this.#layers, this.#clock()).length === 0 });
  }

  /** Changes the settings that are given; null clears one. `strategies` replaces the whole stack. */
  configure(input: PhoneInput): this {
    validate(PhoneInput, input);
    const given = Object.entries(input).filter(([, value]) => value !== undefined);
    const settings = readSettings({ ...this.#state.settings, ...Object.fromEntries(given) }, this.#state.settings);
    const context = this.#context({ id: this.#info.id, ...effective(settings) });
    const stack = items('strategies', input.strategies, (rule) => readRule(rule, context));
    return this.#change(stack ?? this.strategies, settings);
  }

  /** Copies all of another phone's rules, or the named ones, replacing those of the same name. */
  copyStrategies(source: Phone, names?: string[]): this {
    items('names', names, (name) => {
      const known = source.strategies.map((rule) => rule.name);
      if (known.includes(name)) return;
      throw new InputError(`${quote(source.info.id)} has no ${quote(name)}. It has: ${known.join(', ') || 'nothing'}.`);
    });
    if (source === this) return this;
    const copies = source.strategies.filter(({ name }) => names?.includes(name) ?? true);
    // A snooze belongs to the other phone's night, not to the rule.
    return this.#change(
      copies.reduce((stack, copy) => withRule(stack, { ...copy, snoozedUntil: null }), this.strategies),
    );
  }

  toJSON(): PhoneView {
    const { quiet, revision, strategies } = this;
    return { ...this.#info, revision, quiet, strategies, announcement: quiet.announcement };
  }

  /** The text to store, which `restore` reads. */
  get state(): string {
    return JSON.stringify(this.#state);
  }

  /** Stored state is not checked again: it must open even if a strategy has since been removed. */
  static restore(id: string, revision: number, state: string, options: PhoneOptions = {}): Phone {
    const phone = new Phone({ id }, options);
    phone.#adopt(state, revision);
    return phone;
  }

  #context(phone: PhoneInfo = this.#info): ReadContext {
    return { table: this.#table, phone, now: this.#clock(), current: this.strategies };
  }

  #change(stack: readonly Activation[], settings: Settings = this.#state.settings): this {
    checkStack(stack, settings.timeZone);
    const json = JSON.stringify({ settings, strategies: inStackOrder(stack) });
    if (json !== this.state) this.#adopt(json, this.#revision + 1);
    return this;
  }

  #adopt(json: string, revision: number): void {
    // A frozen copy shares nothing with the caller's input, another phone, or a strategy that writes to its options.
    this.#state = JSON.parse(json, (_, value) => Object.freeze(value));
    this.#revision = revision;
    this.#info = Object.freeze({ id: this.#info.id, ...effective(this.#state.settings) });
    const zone = this.#info.timeZone ? zoneNamed(this.#info.timeZone) : undefined;
    this.#layers = this.strategies.toReversed().map((rule) => ({
      rule,
      strategy: this.#table.get(rule.strategy)?.strategy,
      conditions: new Conditions(rule, zone),
    }));
    this.#repeats = repeatsOf(
      this.strategies.flatMap(({ enabled, when = [], unless = [] }) => (enabled ? [...when, ...unless] : [])),
    );
  }
}

function ownMemory(book: Book): Memory {
  const recent = new RecentCalls();
  return {
    find: (number) => book.find(number),
    earlier: (arrival) => recent.earlier(arrival),
    record: (arrival) => recent.add(arrival),
  };
}
