import { type Contact, fold } from '../core/callers/contact-book.js';
import { type Region, readNumber } from '../core/callers/numbers.js';

/** In lower case and without accents, so that "zoe" finds Zoë. */
export const plain = (text: string): string => fold(text).normalize('NFKD').replace(/\p{M}/gu, '');

/** Finds each word anywhere in the name, a whole number in any spelling, or digits anywhere in a number. */
export function searchFor(query: string, region: Region | null): (contact: Contact) => boolean {
  const words = plain(query).split(/\s+/);
  const whole = readNumber(query, region);
  // The trunk zero of a national spelling is not stored.
  const part = /\p{L}/u.test(query) ? plain(query) : query.replace(/\D/g, '').replace(/^0+(?=\d{3})/, '');
  return ({ name, numbers }) => {
    const text = plain(name ?? '');
    return (
      words.every((word) => text.includes(word)) ||
      numbers.some((number) => number === whole || (part !== '' && number.toLowerCase().includes(part)))
    );
  };
}
