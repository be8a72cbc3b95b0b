import { InputError, items } from '../input/errors.js';
import { readEntryNumber } from './entries.js';
import { orThrow, requireNumber } from './numbers.js';
import { readPattern, readPrefix } from './prefixes.js';
import type { Home } from './regions.js';

/** The kinds of list, and how one item of each is read. */
const READERS = {
  numbers: requireNumber,
  prefixes: (text: string, { region }: Home): string => readPrefix(text, region),
  patterns: (text: string, { region }: Home): string => readPattern(text, region),
  namedEntry: (text: string, home: Home): string => orThrow(readEntryNumber(text, home, true)),
  namelessEntry: (text: string, home: Home): string => orThrow(readEntryNumber(text, home, false)),
};

/** A list as the user wrote it. */
export interface NumberList {
  /** The field that holds it, for an error to point at. */
  field: string;
  kind: keyof typeof READERS;
  texts: string[] | undefined;
}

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

  /** The normal form of each item. */
  read({ field, kind, texts }: NumberList): string[] | undefined {
    return items(field, texts, (text) => this.#prepared.get(`${kind} ${text}`) ?? READERS[kind](text, this.#home));
  }

  /** Reads one number for each step, and keeps the result. */
  *prepare(lists: readonly NumberList[]): Generator<void> {
    for (const { kind, texts = [] } of lists) {
      for (const text of texts) yield this.#prepareOne(kind, text);
    }
  }

  #prepareOne(kind: NumberList['kind'], text: string): void {
    try {
      this.#prepared.set(`${kind} ${text}`, READERS[kind](text, this.#home));
    } catch (error) {
      // `read` will meet the same mistake, and can say where in the request it stands.
      if (!(error instanceof InputError)) throw error;
    }
  }
}
