import { type Contact, fold } from '../core/callers/contact.js';
import { isRange } from '../core/numbers/entries.js';
import { readNumber } from '../core/numbers/numbers.js';
import type { Home } from '../core/numbers/regions.js';
import { spellingsOf } from '../core/numbers/spellings.js';

/** In lower case and without accents, so that "zoe" finds Zoë. */
export const plain = (text: string): string => fold(text).normalize('NFKD').replace(/\p{M}/gu, '');

/** Finds each word anywhere in the name, a whole number in any spelling or in a range, or digits anywhere in a number. */
export function searchFor(query: string, home: Home): (contact: Contact) => boolean {
  const words = plain(query).split(/\s+/);
  const read = readNumber(query, home);
  const whole = typeof read === 'string' ? spellingsOf(read) : [];
  // The trunk zero of a national spelling is not stored.
  const part = /\p{L}/u.test(query) ? plain(query) : query.replace(/\D/g, '').replace(/^0+(?=\d{3})/, '');
  const holdsWhole = (number: string): boolean =>
    isRange(number) ? whole.some((each) => each.startsWith(number.slice(0, -1))) : whole.includes(number);
  return ({ name, numbers }) => {
    const text = plain(name ?? '');
    return (
      words.every((word) => text.includes(word)) ||
      numbers.some((number) => holdsWhole(number) || (part !== '' && number.toLowerCase().includes(part)))
    );
  };
}
