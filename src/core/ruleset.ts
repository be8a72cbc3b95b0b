import { type RepeatRange, repeatsOf } from './callers/matchers.js';
import { InputError, items, quote } from './input/errors.js';
import { ActivationInput, PhoneInput } from './input/schemas.js';
import { validate } from './input/validate.js';
import { Conditions } from './rules/conditions.js';
import { type Activation, checkStack, type ReadContext, readRule, withRule } from './rules/rule.js';
import { effective, NO_SETTINGS, type PhoneInfo, readSettings, type Settings } from './rules/settings.js';
import { inStackOrder, type Layer } from './stack.js';
import type { StrategyTable } from './strategy.js';
import { checkTable, type Table } from './table.js';
import type { Clock } from './time/time.js';
import { zoneNamed } from './time/zones.js';

/** Settings and a stack, and the ways to edit them. A change either takes effect whole, or throws an InputError. */
export class Ruleset {
  protected readonly clock: Clock;
  /** Outermost first. */
  protected layers: readonly Layer[] = [];
  protected repeats: readonly RepeatRange[] = [];
  readonly #table: Table;
  #state: { settings: Settings; strategies: readonly Activation[] } = { settings: NO_SETTINGS, strategies: [] };
  #revision = 1;
  #info: PhoneInfo;

  constructor(input: PhoneInput & { id?: string }, clock: Clock, strategies: StrategyTable) {
    this.clock = clock;
    this.#table = checkTable(strategies);
    this.#info = Object.freeze({ id: input.id ?? 'phone', ...NO_SETTINGS });
    this.configure(input).#revision = 1;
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

  /** Adds a rule, or replaces the one of the same name in its place. */
  activate(rule: string | ActivationInput): this {
    const input = typeof rule === 'string' ? { name: rule } : rule;
    validate(ActivationInput, input);
    return this.change(withRule(this.strategies, readRule(input, this.context())));
  }

  deactivate(name: string): this {
    return this.change(this.strategies.filter((rule) => rule.name !== name));
  }

  /** Changes the settings that are given; null clears one. `strategies` replaces the whole stack. */
  configure(input: PhoneInput): this {
    validate(PhoneInput, input);
    const given = Object.entries(input).filter(([, value]) => value !== undefined);
    const settings = readSettings({ ...this.#state.settings, ...Object.fromEntries(given) }, this.#state.settings);
    const context = this.context({ id: this.#info.id, ...effective(settings) });
    const stack = items('strategies', input.strategies, (rule) => readRule(rule, context));
    return this.change(stack ?? this.strategies, settings);
  }

  /** Copies all of another phone's rules, or the named ones, replacing those of the same name. */
  copyStrategies(source: Ruleset, names?: string[]): this {
    items('names', names, (name) => {
      const known = source.strategies.map((rule) => rule.name);
      if (known.includes(name)) return;
      throw new InputError(`${quote(source.info.id)} has no ${quote(name)}. It has: ${known.join(', ') || 'nothing'}.`);
    });
    if (source === this) return this;
    const copies = source.strategies.filter(({ name }) => names?.includes(name) ?? true);
    // A snooze belongs to the other phone's night, not to the rule.
    return this.change(
      copies.reduce((stack, copy) => withRule(stack, { ...copy, snoozedUntil: null }), this.strategies),
    );
  }

  /** The text to store, which `restore` reads. */
  get state(): string {
    return JSON.stringify(this.#state);
  }

  protected context(phone: PhoneInfo = this.#info): ReadContext {
    return { table: this.#table, phone, now: this.clock(), current: this.strategies };
  }

  protected change(stack: readonly Activation[], settings: Settings = this.#state.settings): this {
    checkStack(stack, settings.timeZone);
    const json = JSON.stringify({ settings, strategies: inStackOrder(stack) });
    if (json !== this.state) this.adopt(json, this.#revision + 1);
    return this;
  }

  protected adopt(json: string, revision: number): void {
    // A frozen copy shares nothing with the caller's input, another phone, or a strategy that writes to its options.
    this.#state = JSON.parse(json, (_, value) => Object.freeze(value));
    this.#revision = revision;
    this.#info = Object.freeze({ id: this.#info.id, ...effective(this.#state.settings) });
    const zone = this.#info.timeZone ? zoneNamed(this.#info.timeZone) : undefined;
    this.layers = this.strategies.toReversed().map((rule) => ({
      rule,
      strategy: this.#table.get(rule.strategy)?.strategy,
      conditions: new Conditions(rule, zone),
    }));
    this.repeats = repeatsOf(
      this.strategies.flatMap(({ enabled, when = [], unless = [] }) => (enabled ? [...when, ...unless] : [])),
    );
  }
}
