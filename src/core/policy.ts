import { type Book, type RangeListing, readBook } from './callers/contact-book.js';
import type { Listing } from './callers/listing.js';
import { field, InputError } from './input/errors.js';
import { checkReadOnly } from './input/json.js';
import { type ContactInput, Id, PolicyInput } from './input/schemas.js';
import { validate } from './input/validate.js';
import type { Activation } from './rules/rule.js';
import type { PhoneInfo } from './rules/settings.js';
import { Ruleset, type RulesetOptions, type Stored } from './ruleset.js';

export interface PolicyOptions extends RulesetOptions {
  contacts?: ContactInput[];
  /** Stands in for `contacts`. */
  memory?: Book;
}

export interface PolicyView extends Pick<PhoneInfo, 'id' | 'name' | 'region' | 'timeZone'> {
  revision: number;
  strategies: readonly Activation[];
}

/** A stack and an address book that many phones include, as classes include a module. They hold no copy of it. */
export class Policy extends Ruleset implements Book {
  protected readonly isPolicy = true;
  readonly #book: Book;

  constructor(input: PolicyInput & { id: string }, options: PolicyOptions = {}) {
    super(input.id, options);
    const { contacts, memory } = options;
    field('id', () => validate(Id, input.id));
    if (contacts && memory) throw new InputError('Give "contacts" or "memory", not both.');
    this.configure(input).resetRevision();
    this.#book = memory ?? readBook(contacts, this.info);
  }

  /** Changes the settings that are given; null clears one. `strategies` replaces the whole stack. */
  configure(input: PolicyInput): this {
    validate(PolicyInput, input);
    checkReadOnly(input, () => this.toJSON());
    return this.commit(this.storedAfter(input));
  }

  find(number: string): Listing | undefined {
    return this.#book.find(number);
  }

  findRanges(number: string): readonly RangeListing[] {
    return this.#book.findRanges?.(number) ?? [];
  }

  hasGroup(group: string): boolean {
    return this.#book.hasGroup?.(group) ?? true;
  }

  protected get books(): readonly Book[] {
    return [this.#book];
  }

  toJSON(): PolicyView {
    const { id, name, region, timeZone } = this.info;
    return { id, name, region, timeZone, revision: this.revision, strategies: this.strategies };
  }

  static restore(id: string, revision: number, state: string, options: PolicyOptions = {}): Policy {
    return Policy.fromStored(id, revision, JSON.parse(state), options);
  }

  /** @internal */
  static fromStored(id: string, revision: number, stored: Stored, options: PolicyOptions): Policy {
    const policy = new Policy({ id, region: stored.settings.region }, options);
    policy.setStored(stored, revision);
    return policy;
  }
}
