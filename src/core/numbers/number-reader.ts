import { InputError, items } from '../input/errors.js';
import { requireNumber } from './numbers.js';
import { readPattern, readPrefix } from './prefixes.js';
import type { Home } from './regions.js';

/** The fields that list numbers, and how one item of each is read. */
const READERS = {
  numbers: requireNumber,
  prefixes: (text: string, { region }: Home): string => readPrefix(text, region),
  patterns: (text: string, { region }: Home): string => readPattern(text, region),
};

type Field = keyof typeof READERS;
const FIELDS = Object.keys(READERS) as Field[];

/** A matcher or a contact, as the user wrote it. */
export type NumberLists = Partial<Record<Field, string[]>>;

/**
 * Reads lists of numbers for one phone. Ten thousand numbers take a second, so the service has them read beforehand,
 * a few at a time, with `prepare`. The edit itself then finds them done.
 */
export class NumberReader {
  readonly #home: Home;
  readonly #prepared = new Map<string, string>();

  constructor(home: Home) {
    this.#home = home;
  }

  /** Whether a phone with these settings reads numbers as this reader does. */
  suits({ region, number }: Home): boolean {
    return region === this.#home.region && number === this.#home.number;
  }

  /** The normal form of each item of a field. */
  read(field: Field, list: string[] | undefined): string[] | undefined {
    return items(field, list, (text) => this.#prepared.get(`${field} ${text}`) ?? READERS[field](text, this.#home));
  }

  /** Reads one number for each step, and keeps the result. */
  *prepare(sources: readonly NumberLists[]): Generator<void> {
    for (const source of sources) {
      for (const field of FIELDS) {
        for (const text of source[field] ?? []) yield this.#prepareOne(field, text);
      }
    }
  }

  #prepareOne(field: Field, text: string): void {
    try {
      this.#prepared.set(`${field} ${text}`, READERS[field](text, this.#home));
    } catch (error) {
      // `read` will meet the same mistake, and can say where in the request it stands.
      if (!(error instanceof InputError)) throw error;
    }
  }
}
