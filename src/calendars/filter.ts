// Which events count.
import { fold } from '../core/callers/contact.js';
import type { Component, Property } from './components.js';
import { addressesOf, hasDeclined, hasWords, plain, Term, textsOf } from './terms.js';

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

/** One set serves all the calendars of a file, so that a term is unused only if it fits in none of them. */
export const termsOf = (filter: Filter): Term[] =>
  (['only', 'except'] as const).flatMap((key) => filter[key]?.map((written) => new Term(key, written)) ?? []);

/** Judges the events of one VCALENDAR. */
export class EventFilter {
  readonly #filter: Filter;
  readonly #terms: Term[];
  readonly #owner: string | undefined;

  constructor(calendar: Component, filter: Filter, terms: Term[]) {
    this.#filter = filter;
    this.#terms = terms;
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
    const { match, only = [] } = this.#filter;
    const title = descriptions.at(-1)?.text('SUMMARY') ?? '';
    const isMatched = match === undefined || fold(title).includes(fold(match));
    if (this.#terms.length === 0) return isMatched;

    // Every term sees every event, because the notes name those that fit none.
    const texts = textsOf(title, descriptions);
    const fitting = this.#terms.filter((term) => term.fits(texts)).map(({ key }) => key);
    return isMatched && (only.length === 0 || fitting.includes('only')) && !fitting.includes('except');
  }

  #isOwnersRefusal(attendee: Property): boolean {
    const isOwner = addressesOf(attendee).some((address) => address.toLowerCase() === this.#owner);
    return isOwner && hasDeclined(attendee);
  }
}
