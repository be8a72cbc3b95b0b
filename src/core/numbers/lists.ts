import { items } from '../input/errors.js';
import { requireNumber } from './numbers.js';
import { readPattern, readPrefix } from './prefixes.js';
import type { Home } from './regions.js';

export const READERS = {
  numbers: requireNumber,
  prefixes: (text: string, { region }: Home): string => readPrefix(text, region),
  patterns: (text: string, { region }: Home): string => readPattern(text, region),
};

export type Kind = keyof typeof READERS;

const begun = new WeakMap<string[], { home: Home; read: string[] }>();

/** Ten thousand numbers take a second to read. This does it in steps, for `readList` to find done. */
export function* readInSteps(kind: Kind, list: string[], home: Home): Generator<void> {
  const read: string[] = [];
  begun.set(list, { home, read });
  for (const text of list) yield void read.push(READERS[kind](text, home));
}

export function readList(kind: Kind, list: string[] | undefined, home: Home): string[] | undefined {
  const ahead = list && begun.get(list);
  const read = ahead?.home.region === home.region && ahead.home.number === home.number ? ahead.read : [];
  return items(kind, list, (text, index) => read[index] ?? READERS[kind](text, home));
}
