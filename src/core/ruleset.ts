import type { Book } from './callers/contact-book.js';
import { CompiledStack } from './compiled-stack.js';
import type { Emergency } from './emergency.js';
import { InputError, items, quote } from './input/errors.js';
import { frozen, isSame } from './input/json.js';
import { LIMITS, POLICY_LIMITS } from './input/limits.js';
import { QUIET } from './input/quiet-names.js';
import { ActivationInput, ActivationPatch, type PhoneInput } from './input/schemas.js';
import { validate } from './input/validate.js';
import { NumberReader } from './numbers/number-reader.js';
import type { Undo } from './quiet-switch.js';
import { Conditions } from './rules/conditions.js';
import { stackOrder } from './rules/order.js';
import {
  type Activation,
  calendarsOf,
  patchRule,
  type ReadContext,
  readRule,
  switchOrPause,
  withRule,
} from './rules/rule.js';
import { effective, NO_SETTINGS, type PhoneInfo, readSettings, type Settings } from './rules/settings.js';
import { checkNames, checkStack } from './rules/whole-stack.js';
import type { Layer } from './stack.js';
import { strategies as builtIn } from './strategies/index.js';
import type { StrategyTable } from './strategy.js';
import { checkTable, type Table } from './table.js';
import { type CalendarStretch, type CalendarsByName, readCalendarOption, requireCalendar } from './time/calendar.js';
import type { Clock } from './time/time.js';
import { zoneOf } from './time/zones.js';
import { findWarnings, type Warning } from './warnings/warnings.js';

export interface RulesetOptions {
  clock?: Clock;
  /** The table to choose from. The built-in one if absent. */
  strategies?: StrategyTable;
  /** The events that a window such as `{ calendar: 'work' }` follows, by the calendars' names. */
  calendars?: Record<string, readonly CalendarStretch[]>;
  /** @internal Stands in for `calendars`. */
  storedCalendars?: CalendarsByName;
  /** @internal Has read the numbers of the coming edit already. */
  numbers?: NumberReader;
  /** @internal How long the service keeps history. No matcher looks further back. */
  historyDays?: number;
}

/** All that is stored of a phone or a policy, apart from its book. */
export interface Stored {
  settings: Settings;
  /** Innermost first. */
  strategies: readonly Activation[];
  policies?: readonly string[];
  /** What a second toggle of quiet mode would put back. It is no change by itself, so it moves no revision. */
  undo?: Undo;
  /** The hours after the phone's last emergency call. They move no revision either, and no change ends them. */
  emergency?: Emergency;
}

/**
 * What a phone and a policy share: settings, a stack, and the ways to edit them.
 * A change either takes effect whole, or throws an InputError.
 */
export abstract class Ruleset {
  protected abstract readonly isPolicy: boolean;
  protected readonly clock: Clock;
  #stored: Stored = { settings: NO_SETTINGS, strategies: [] };
  readonly #table: Table;
  readonly #calendars: CalendarsByName;
  readonly #numbers: NumberReader | undefined;
  readonly #historyDays: number | undefined;
  #ownStack: CompiledStack | undefined;
  #revision = 1;
  #info: PhoneInfo;

  constructor(id: string, options: RulesetOptions) {
    const { clock = Date.now, strategies = builtIn, calendars = {}, storedCalendars, numbers } = options;
    this.#calendars = storedCalendars ?? readCalendarOption(calendars);
    this.clock = clock;
    this.#table = checkTable(strategies);
    this.#numbers = numbers;
    this.#historyDays = options.historyDays;
    this.#info = Object.freeze({ id, ...NO_SETTINGS });
  }

  /** Its id and settings, as strategies see them. */
  get info(): PhoneInfo {
    return this.#info;
  }

  /** Counts the changes that had an effect. */
  get revision(): number {
    return this.#revision;
  }

  /** Its rules, innermost first. */
  get strategies(): readonly Activation[] {
    return this.stored.strategies;
  }

  rule(name: string): Activation | undefined {
    return this.strategies.find((rule) => rule.name === name);
  }

  /**
   * Adds a rule, or replaces the one of the same name in its place.
   * A name with `enabled` alone only switches that rule, and with `enabled: false` and `minutes` it pauses it.
   */
  activate(rule: string | ActivationInput): this {
    const input = typeof rule === 'string' ? { name: rule } : rule;
    validate(ActivationInput, input);
    const context = this.readContext();
    const existing = input.name === undefined ? undefined : this.rule(input.name);
    const switched = existing && switchOrPause(existing, input, context);
    return this.#restack(withRule(this.strategies, switched ?? readRule(input, context)));
  }

  /** Changes the fields of a rule that are given; null clears one. */
  amend(name: string, patch: ActivationPatch): this {
    validate(ActivationPatch, patch);
    return this.#restack(withRule(this.strategies, patchRule(this.#required(name), patch, this.readContext())));
  }

  deactivate(name: string): this {
    return this.#restack(this.strategies.filter((rule) => rule.name !== name));
  }

  /** Copies all of another phone's rules, or the named ones, replacing those of the same name. */
  copyStrategies(source: Ruleset, names?: string[]): this {
    items('names', names, (name) => source.#required(name));
    if (source === this) return this;
    const copies = source.strategies.filter(({ name }) => names?.includes(name) ?? true);
    for (const name of copies.flatMap(calendarsOf)) requireCalendar(this.#calendars, name);
    // A snooze belongs to the other phone's night, not to the rule.
    return this.#restack(
      copies.reduce((stack, copy) => withRule(stack, { ...copy, snoozedUntil: null }), this.strategies),
    );
  }

  /** The rules that cannot do what their author meant, outermost first. */
  warnings(): Warning[] {
    return [...this.warningsInSteps()].filter((warning) => warning !== undefined);
  }

  /** @internal The same, for a service that has other work to do in between. Undefined means "still going". */
  warningsInSteps(): Generator<Warning | undefined> {
    const policy = this.isPolicy ? this.#info.id : null;
    return findWarnings({
      layers: this.stack.layers,
      phone: this.#info,
      books: this.books,
      calendars: this.#calendars,
      policy,
      now: this.clock(),
    });
  }

  /** @internal Every rule that applies here. A phone adds those of its policies. */
  get stack(): CompiledStack {
    return this.ownStack;
  }

  /** The books in which callers are looked up, in the order in which their names win. */
  protected abstract get books(): readonly Book[];

  /** @internal It is frozen. Unlike `info`, its settings do not fill in a region from the number. */
  get stored(): Stored {
    return this.#stored;
  }

  /** Its settings and rules as JSON text, to be stored and given to `restore`. */
  get state(): string {
    return JSON.stringify(this.stored);
  }

  /** @internal Makes whatever has been set up so far revision 1. */
  resetRevision(): void {
    this.#revision = 1;
  }

  /** Its own rules, compiled when a call first needs them. */
  protected get ownStack(): CompiledStack {
    this.#ownStack ??= new CompiledStack(this.compile(this.stored));
    return this.#ownStack;
  }

  /** What would be stored after a change of settings, and of the whole stack if one is given. */
  protected storedAfter(input: PhoneInput): Stored {
    const settings = readSettings(input, this.stored.settings);
    const context = this.readContext({ settings, strategies: this.strategies });
    const stack = items('strategies', input.strategies, (rule) => readRule(rule, context)) ?? this.strategies;
    checkNames(stack);
    const { policies, emergency } = this.stored;
    return { settings, strategies: stack.toSorted(stackOrder), policies, emergency };
  }

  protected readContext({ settings, strategies }: Stored = this.stored): ReadContext {
    const phone = { id: this.#info.id, ...effective(settings) };
    const numbers = this.#numbers?.suits(phone) ? this.#numbers : new NumberReader(phone);
    return { table: this.#table, phone, numbers, calendars: this.#calendars, now: this.clock(), current: strategies };
  }

  /** Checks new settings and rules as a whole, and keeps them if they differ. */
  protected commit(next: Stored): this {
    checkStack(next.strategies, next.settings.timeZone, this.isPolicy ? POLICY_LIMITS : LIMITS);
    const clearsZone = this.stored.settings.timeZone !== null && next.settings.timeZone === null;
    if (clearsZone && this.#calendars.size > 0)
      throw new InputError('Calendars need a "timeZone". Keep it, or delete them first.', '/timeZone');
    if (this.isPolicy && next.strategies.some(({ name }) => name === QUIET))
      throw new InputError('The quiet switch is each phone\'s own. Give this rule another name than "quiet".');
    const kept = new Set(this.strategies);
    // New rules are copied, so that they share nothing with the caller's input or with another phone.
    const strategies = next.strategies
      .toSorted(stackOrder)
      .map((rule) => (kept.has(rule) ? rule : JSON.parse(JSON.stringify(rule))));
    const stored = { ...next, strategies };
    const isChanged = !isSame({ ...stored, undo: null }, { ...this.stored, undo: null });
    if (isChanged) this.setStored(stored, this.#revision + 1);
    return this;
  }

  protected setStored(stored: Stored, revision: number): void {
    // It is frozen, so that a strategy cannot write to its options.
    this.#stored = frozen(stored);
    this.#revision = revision;
    this.#info = Object.freeze({ id: this.#info.id, ...effective(this.stored.settings) });
    this.#ownStack = undefined;
  }

  protected compile({ settings, strategies }: Stored): Layer[] {
    const zone = zoneOf(settings);
    return strategies.toReversed().map((rule) => ({
      rule,
      strategy: this.#table.get(rule.strategy)?.strategy,
      conditions: new Conditions(rule, zone, this.#calendars, this.#historyDays),
      policy: this.isPolicy ? this.#info.id : null,
    }));
  }

  #restack(strategies: readonly Activation[]): this {
    return this.commit({ ...this.stored, strategies, undo: undefined });
  }

  #required(name: string): Activation {
    const rule = this.rule(name);
    if (rule) return rule;
    const known = this.strategies.map((each) => each.name).join(', ') || 'nothing';
    throw new InputError(`${quote(this.#info.id)} has no ${quote(name)}. It has: ${known}.`);
  }
}
