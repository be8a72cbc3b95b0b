import type { Answer } from './answer.js';
import { type Call, type Caller, type IncomingCall, identify, numbersOf, STRANGER } from './callers/call.js';
import { ContactBook, readContact } from './callers/contact-book.js';
import type { RepeatRange } from './callers/matchers.js';
import { RecentCalls } from './callers/recent-calls.js';
import { field, InputError, items, quote } from './input/errors.js';
import { ActivationInput, ContactInput, PhoneInput, QuietChange } from './input/schemas.js';
import { validate } from './input/validate.js';
import { changeQuiet, type Quiet, quietAt } from './quiet.js';
import { Layer, repeatsOf } from './rules/conditions.js';
import { type Activation, checkStack, type ReadContext, readActivation, withActivation } from './rules/rule.js';
import { effective, NO_SETTINGS, readSettings, type Settings } from './rules/settings.js';
import { inStackOrder, resolve, type TraceStep } from './stack.js';
import { strategies as builtIn } from './strategies/index.js';
import type { PhoneInfo, StrategyTable } from './strategy.js';
import { checkTable, type Table } from './table.js';
import { appendSpan, type ForecastRequest, forecast, readRange, type Span } from './time/forecast.js';
import { type Clock, iso, readInstant } from './time/time.js';
import { zoneNamed } from './time/zones.js';

const REMEMBERED_CALLS = 10_000;

export interface PhoneOptions {
  clock?: Clock;
  strategies?: StrategyTable;
  contacts?: ContactInput[];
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

export interface PhoneView extends PhoneInfo {
  revision: number;
  quiet: Quiet;
  strategies: readonly Activation[];
  announcement: string;
}

interface PhoneState {
  settings: Settings;
  strategies: readonly Activation[];
}

/** Decides how calls are announced. A change either takes effect whole, or throws an InputError. */
export class Phone {
  readonly #clock: Clock;
  readonly #table: Table;
  readonly #book = new ContactBook();
  readonly #recent = new RecentCalls(REMEMBERED_CALLS);
  #state: PhoneState = { settings: NO_SETTINGS, strategies: [] };
  #revision = 1;
  #info: PhoneInfo;
  /** Outermost first. */
  #layers: Layer[] = [];
  #repeats: RepeatRange[] = [];

  constructor(
    input: PhoneInput & { id?: string } = {},
    { clock = Date.now, strategies = builtIn, contacts }: PhoneOptions = {},
  ) {
    this.#clock = clock;
    this.#table = checkTable(strategies);
    this.#info = Object.freeze({ id: input.id ?? 'phone', ...NO_SETTINGS });
    this.configure(input);
    this.#revision = 1;
    items('contacts', contacts, (contact) => {
      validate(ContactInput, contact);
      // Where entries share a number, the first id gives the name.
      this.#book.put(readContact(String(this.#book.size).padStart(8, '0'), contact, this.#info.region));
    });
  }

  /** The phone's id and settings, as strategies see them. */
  get info(): PhoneInfo {
    return this.#info;
  }

  /** Counts the changes that had an effect. */
  get revision(): number {
    return this.#revision;
  }

  /** Innermost first. */
  get strategies(): readonly Activation[] {
    return this.#state.strategies;
  }

  get quiet(): Quiet {
    const now = this.#clock();
    const { announcement } = this.decide(this.#identify(STRANGER, now), []);
    return { ...quietAt(this.#layers, now), announcement };
  }

  /** Decides a call, and remembers it for the `repeat` matcher. */
  advertise(call: Call = {}): Decision {
    const incoming = this.#identify(call, this.#clock());
    const decision = this.decide(incoming, this.#earlier(incoming));
    if (incoming.caller.number) this.#recent.add(incoming.caller.number, incoming.at, incoming.callId);
    return decision;
  }

  /** What a call would get at an instant, under today's settings. The call is not remembered. */
  preview({ at, ...call }: Call & { at?: string } = {}): Decision {
    const incoming = this.#identify(call, at === undefined ? this.#clock() : field('at', () => readInstant(at)));
    return this.decide(incoming, this.#earlier(incoming));
  }

  forecast(request: ForecastRequest = {}): Span[] {
    const [start, end] = readRange(request, this.#clock());
    const incoming = this.#identify({ from: request.from ?? STRANGER.from }, start);
    const spans: Span[] = [];
    for (const span of this.decideUntil(incoming, this.#earlier(incoming), end)) appendSpan(spans, span);
    return spans;
  }

  /** Adds an activation, or replaces the one of the same name in its place. */
  activate(activation: string | ActivationInput): this {
    const input = typeof activation === 'string' ? { name: activation } : activation;
    validate(ActivationInput, input);
    return this.#change(withActivation(this.strategies, readActivation(input, this.#context())));
  }

  deactivate(name: string): this {
    return this.#change(this.strategies.filter((activation) => activation.name !== name));
  }

  setQuiet(change: QuietChange): Quiet {
    validate(QuietChange, change);
    return this.#change(changeQuiet(this.#layers, change, this.#context())).quiet;
  }

  toggleQuiet(): Quiet {
    return this.setQuiet({ enabled: !this.quiet.enabled });
  }

  /** Changes the settings that are given; null clears one. `strategies` replaces the whole stack. */
  configure(input: PhoneInput): this {
    validate(PhoneInput, input);
    const given = Object.entries(input).filter(([, value]) => value !== undefined);
    const settings = readSettings({ ...this.#state.settings, ...Object.fromEntries(given) }, this.#state.settings);
    const context = this.#context({ id: this.#info.id, ...effective(settings) });
    const stack = items('strategies', input.strategies, (entry) => readActivation(entry, context));
    return this.#change(stack ?? this.strategies, settings);
  }

  /** Copies all of another phone's activations, or the named ones, replacing those of the same name. */
  copyStrategies(source: Phone, names?: string[]): this {
    items('names', names, (name) => {
      const known = source.strategies.map((activation) => activation.name);
      if (known.includes(name)) return;
      throw new InputError(`${quote(source.info.id)} has no ${quote(name)}. It has: ${known.join(', ') || 'nothing'}.`);
    });
    if (source === this) return this;
    const copies = source.strategies.filter(({ name }) => names?.includes(name) ?? true);
    // A snooze belongs to the other phone's night, not to the rule.
    return this.#change(
      copies.reduce((stack, copy) => withActivation(stack, { ...copy, snoozedUntil: null }), this.strategies),
    );
  }

  toJSON(): PhoneView {
    const { quiet, revision, strategies } = this;
    return { ...this.#info, revision, quiet, strategies, announcement: quiet.announcement };
  }

  /** @internal The service looks up contacts and earlier calls itself, and joins in here. */
  decide(call: IncomingCall, earlier: readonly number[]): Decision {
    const { answer, trace } = resolve(this.#layers, call, this.#info, earlier);
    // Spelt out, because spreading objects is slow enough to show on every call.
    return {
      id: crypto.randomUUID(),
      phone: this.#info.id,
      at: iso(call.at),
      revision: this.#revision,
      announcement: answer.announcement,
      action: answer.action,
      alert: answer.alert,
      tone: answer.tone,
      screening: answer.screening,
      target: answer.target,
      stale: false,
      caller: call.caller,
      trace,
    };
  }

  /** @internal */
  decideUntil(call: IncomingCall, earlier: readonly number[], end: number): Iterable<Span> {
    return forecast(this.#layers, call, this.#info, earlier, end);
  }

  /** @internal Which earlier calls can matter. */
  get repeats(): readonly RepeatRange[] {
    return this.#repeats;
  }

  /** @internal The JSON that is stored, and that `restore` reads. */
  get state(): string {
    return JSON.stringify(this.#state);
  }

  /** @internal Stored state is not checked again: it must open even if a strategy has since been removed. */
  static restore(id: string, revision: number, state: string, options: PhoneOptions): Phone {
    const phone = new Phone({ id }, options);
    phone.#adopt(state, revision);
    return phone;
  }

  #identify(call: Call, at: number): IncomingCall {
    return identify(call, at, this.#info.region, this.#book);
  }

  #earlier({ caller, callId }: IncomingCall): number[] {
    return numbersOf(caller, this.#book).flatMap((number) => this.#recent.times(number, callId));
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
    this.#layers = this.strategies
      .map((entry) => new Layer(entry, this.#table.get(entry.strategy)?.strategy, zone))
      .reverse();
    this.#repeats = repeatsOf(this.#layers);
  }
}
