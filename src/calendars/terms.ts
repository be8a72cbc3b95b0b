// The terms of `only` and `except`: what they fit, and which of them have fitted nothing.
import { fold } from '../core/callers/contact.js';
import { InputError } from '../core/input/errors.js';
import type { Component, Property } from './components.js';

const LETTER = /[\p{L}\p{M}\p{N}]/u;
const SCRIPT_WITHOUT_SPACES = /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]/u;
const MAX_NEAR_MISSES = 10;

/** An empty term comes from an unset variable more often than not, and would choose nothing without a word. */
export function readTerms(key: 'only' | 'except', written: string | string[] | undefined): string[] | undefined {
  if (written === undefined) return undefined;
  const terms = [written].flat();
  if (terms.every((term) => typeof term === 'string' && term.trim() !== '')) return terms;
  throw new InputError('Each term must be a text with a word in it.', `/${key}`);
}

/** The texts of an event that a term is held against. */
export interface EventTexts {
  /** The title in plain form. A term fits whole words of it. */
  words: string;
  /** The texts that a term must equal as a whole, as they are written, by their plain forms. */
  labels: Map<string, string>;
}

export class Term {
  readonly key: 'only' | 'except';
  readonly written: string;
  hasFitted = false;
  /** Labels that have the term in them, and so are what the user may have been after. */
  readonly nearMisses = new Set<string>();
  readonly #plain: string;

  constructor(key: Term['key'], written: string) {
    this.key = key;
    this.written = written;
    this.#plain = plain(written);
  }

  fits({ words, labels }: EventTexts): boolean {
    const fits = hasWords(words, this.#plain) || labels.has(asLabel(this.#plain));
    this.hasFitted ||= fits;
    for (const [label, written] of this.hasFitted ? [] : labels)
      if (this.nearMisses.size < MAX_NEAR_MISSES && hasWords(label, this.#plain)) this.nearMisses.add(written);
    return fits;
  }
}

export function textsOf(title: string, descriptions: Component[]): EventTexts {
  const labels = descriptions.flatMap(labelsOf).map((label) => [asLabel(label), label] as const);
  return { words: plain(title), labels: new Map(labels) };
}

/** "On-call: Ada" and "on call Ada" are the same words. */
export const plain = (text: string): string => fold(text).replace(/(?<=\S)[\s\p{Pd}:,]+(?=\S)/gu, ' ');

/** A plus in an address reaches us as a space if it comes in a query. */
const asLabel = (text: string): string => (text.includes('@') ? plain(text.replaceAll('+', ' ')) : plain(text));

export const hasDeclined = ({ parameters }: Property): boolean =>
  parameters.get('PARTSTAT')?.toUpperCase() === 'DECLINED';

export const addressesOf = ({ value, parameters }: Property): string[] => [
  value.replace(/^mailto:/i, ''),
  parameters.get('EMAIL') ?? '',
];

function labelsOf(event: Component): string[] {
  const categories = event.all('CATEGORIES').flatMap(({ value }) => value.match(/(?:\\.|[^,])+/g) ?? []);
  const firstLine = /^(?:\\[^n]|[^\\])*/i.exec(event.first('DESCRIPTION')?.value.slice(0, 1_000) ?? '')?.[0] ?? '';
  const texts = [...categories, firstLine].map((text) => text.replace(/\\(.)/g, '$1'));
  const attendees = event.all('ATTENDEE').filter((attendee) => !hasDeclined(attendee));
  return [...texts, ...attendees.flatMap(addressesOf)].filter((text) => text !== '');
}

export function hasWords(text: string, words: string): boolean {
  const isEdge = (at: number): boolean => ![text[at - 1], text[at]].every(isInSpacedWord);
  for (let at = text.indexOf(words); at >= 0 && at < text.length; at = text.indexOf(words, at + 1))
    if (isEdge(at) && isEdge(at + words.length)) return true;
  return false;
}

const isInSpacedWord = (character = ''): boolean => LETTER.test(character) && !SCRIPT_WITHOUT_SPACES.test(character);
