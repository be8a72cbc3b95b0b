// What people and phones write around the digits of a number.
import { parsePhoneNumberFromString as parse } from 'libphonenumber-js/max';

export const PUNCTUATION = /[\s()[\]./\p{Pd}\u2212]/gu;

/** Full-width signs, other scripts' digits and the direction marks that phones add become plain ASCII. */
export function plainText(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/(?![0-9])\p{Nd}/gu, asciiDigit)
    .trim();
}

function asciiDigit(digit: string): string {
  // Unicode keeps every script's digits in runs of ten, starting at zero.
  const code = digit.codePointAt(0) ?? 0;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

/** In +44 (0)20 the zero is not dialled. At the start of a national number, it is. */
export const withoutBracketedZero = (text: string): string =>
  text.replace('(0)', (zero, index) => (index > 1 ? '' : zero));

// An extension counts only after a whole number: in "1,2025550143" the long part is no extension.
const LAST_GROUP = /(?<=(?:\d\D{0,3}){4}\d)(\D{1,20})(\d{1,20})#?\)?$/;
// Phones also store a pause or a wait, and people use brackets.
const PAUSE = /^[\s,]*\(?(?:ext(?:ension|n)?[.:=]?|[x#,pw])[\s,]*$/i;

export function withoutExtension(text: string): string {
  const [tail = '', sign = ''] = LAST_GROUP.exec(text) ?? [];
  if (tail.replace(PUNCTUATION, '').replace(/\d/g, '') === '') return text;
  // The library reads the ending after a number that is known to be good, since ours may be local.
  const isExtension =
    parse(`+12025550100${tail}`, { extract: false })?.ext ||
    (PAUSE.test(sign) && text.replace(/\D/g, '').length - tail.replace(/\D/g, '').length > 6);
  return isExtension ? text.slice(0, -tail.length) : text;
}
