// Which events count.
import { fold } from '../core/callers/contact.js';
import { InputError } from '../core/input/errors.js';
import type { Component, Property } from './components.js';

/** By default, all events count that are not cancelled, free or declined by the calendar's owner. */
export interface Filter {
  /** Only events that fit one of these terms: words of the title, a category, an attendee or a description's first line. */
  only?: string[];
  /** No event that fits one of these terms. */
  except?: string[];
  /** Only events whose title holds this text, in any case. */
  match?: string;
  /** Events that are marked as free count too. */
  free?: boolean;
  /** With false, all-day events do not count. */
  allDay?: boolean;
  /** The owner's address. If absent, the calendar's name where that is an address. */
  email?: string;
}

export type Verdict = 'counts' | 'not chosen' | 'cancelled' | 'declined' | 'all-day' | 'free';

const LETTER = /[\p{L}\p{M}\p{N}]/u;
const SCRIPT_WITHOUT_SPACES = /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]/u;

/** An empty term comes from an unset variable more often than not, and would choose nothing without a word. */
export function readTerms(key: 'only' | 'except', written: string | string[] | undefined): string[] | undefined {
  if (written === undefined) return undefined;
  const terms = [written].flat();
  if (terms.every((term) => typeof term === 'string' && term.trim() !== '')) return terms;
  throw new InputError('Each term must be a text with a word in it.', `/${key}`);
}

/** Judges the events of one VCALENDAR. */
export class EventFilter {
  readonly #filter: Filter;
  readonly #only: string[];
  readonly #except: string[];
  readonly #owner: string | undefined;

  constructor(calendar: Component, filter: Filter) {
    this.#filter = filter;
    this.#only = filter.only?.map(plain) ?? [];
    this.#except = filter.except?.map(plain) ?? [];
    const name = calendar.text('X-WR-CALNAME');
    this.#owner = (filter.email ?? (name?.includes('@') ? name : undefined))?.trim().toLowerCase();
  }

  /** Whether the event counts, or why it does not. */
  verdictOn(event: Component, series?: Component): Verdict {
    const { free = false, allDay = true } = this.#filter;
    const word = (name: string): string => event.text(name)?.toUpperCase() ?? '';
    // A changed instance with no title says only what has changed, and is described by its series.
    if (!this.#isChosen(event.first('SUMMARY') || !series ? [event] : [event, series])) return 'not chosen';
    if (/^CANCELL?ED$/.test(word('STATUS'))) return 'cancelled';
    if (this.#owner && event.all('ATTENDEE').some((attendee) => this.#isOwnersRefusal(attendee))) return 'declined';
    const isAllDay = word('X-MICROSOFT-CDO-ALLDAYEVENT') === 'TRUE' || /^[\d-]+Z?$/.test(word('DTSTART'));
    if (isAllDay && !allDay) return 'all-day';
    const isFree =
      word('TRANSP') === 'TRANSPARENT' || /^(FREE|WORKINGELSEWHERE)$/.test(word('X-MICROSOFT-CDO-BUSYSTATUS'));
    return isFree && !free ? 'free' : 'counts';
  }

  /** Why the user may not have meant an event to count, as the end of a sentence about it. `length` is in days. */
  doubtAbout(event: Component, length: number): string | undefined {
    const { match, allDay } = this.#filter;
    const title = event.text('SUMMARY');
    if (match !== undefined && title && !hasWords(plain(title), plain(match)))
      return 'counts, because "match" is inside a longer word of its title. For whole words, use "only"';
    if (allDay === false && length >= 1)
      return 'counts, because it lasts a day or more but is no all-day event. To leave it out, use "except"';
    return undefined;
  }

  #isChosen(descriptions: Component[]): boolean {
    const { match } = this.#filter;
    const title = descriptions.at(-1)?.text('SUMMARY') ?? '';
    if (match !== undefined && !fold(title).includes(fold(match))) return false;
    if (this.#only.length + this.#except.length === 0) return true;

    const words = plain(title);
    const labels = new Set(descriptions.flatMap(labelsOf).map(asLabel));
    const fits = (term: string): boolean => hasWords(words, term) || labels.has(asLabel(term));
    return (this.#only.length === 0 || this.#only.some(fits)) && !this.#except.some(fits);
  }

  #isOwnersRefusal(attendee: Property): boolean {
    const isOwner = addressesOf(attendee).some((address) => address.toLowerCase() === this.#owner);
    return isOwner && hasDeclined(attendee);
  }
}

/** "On-call: Ada" and "on call Ada" are the same words. */
const plain = (text: string): string => fold(text).replace(/(?<=\S)[\s\p{Pd}:,]+(?=\S)/gu, ' ');

/** A plus in an address reaches us as a space if it comes in a query. */
const asLabel = (text: string): string => (text.includes('@') ? plain(text.replaceAll('+', ' ')) : plain(text));

const hasDeclined = ({ parameters }: Property): boolean => parameters.get('PARTSTAT')?.toUpperCase() === 'DECLINED';

const addressesOf = ({ value, parameters }: Property): string[] => [
  value.replace(/^mailto:/i, ''),
  parameters.get('EMAIL') ?? '',
];

/** The texts that a term must equal as a whole. */
function labelsOf(event: Component): string[] {
  const categories = event.all('CATEGORIES').flatMap(({ value }) => value.match(/(?:\\.|[^,])+/g) ?? []);
  const firstLine = /^(?:\\[^n]|[^\\])*/i.exec(event.first('DESCRIPTION')?.value.slice(0, 1_000) ?? '')?.[0] ?? '';
  const texts = [...categories, firstLine].map((text) => text.replace(/\\(.)/g, '$1'));
  const attendees = event.all('ATTENDEE').filter((attendee) => !hasDeclined(attendee));
  return [...texts, ...attendees.flatMap(addressesOf)].filter((text) => text !== '');
}

function hasWords(text: string, words: string): boolean {
  const isEdge = (at: number): boolean => ![text[at - 1], text[at]].every(isInSpacedWord);
  for (let at = text.indexOf(words); at >= 0 && at < text.length; at = text.indexOf(words, at + 1))
    if (isEdge(at) && isEdge(at + words.length)) return true;
  return false;
}

const isInSpacedWord = (character = ''): boolean => LETTER.test(character) && !SCRIPT_WITHOUT_SPACES.test(character);
