// A caller ID is read forgivingly, and what follows its number is passed over. An author may have meant that part too.
import { percentDecode, unquoted } from './address.js';

/** More digits than this, after a number, are another number rather than an extension. */
const MAX_EXTENSION_DIGITS = 6;
/** A comma, a semicolon, a # or a pause, and then digits. A # after those marks a PIN. */
const MORE_DIGITS = /(?:[,;#~]|(?<=\d\s?)[pw])[\s,]*[+(]*(\d[\d\s().-]*)(#?)/gi;
/** A PBX's pattern writes a choice of digits so, as in 555[2-4] or 555[23]. People also put an area code in brackets. */
const CHOICE_OF_DIGITS = /[\d?*]\[|\[[^\]]*[-,]|\(\d-\d\)/;
/** Such as +44[0]20 7946 0958 or +1[202]5550143. */
const AREA_IN_BRACKETS = /^\s*\+\d{1,3}\[\d+\](?=[\d ().-]{6,}$)/;
/** A whole number where a name or an extension belongs. */
const NUMBER_AS_NAME = /^\s*[+(]*(\d[\d ().-]{6,})</;
const NUMBER_AS_EXTENSION = /\d\s*(?:x|ext\.?)\s*\d{10,}\s*$/i;
/** A slash may part an area code from the rest, but the rest then starts with no trunk prefix. */
const TWO_STARTS = /^\s*0.*\/\s*0\d|\d\s*\/\s*\+/;

export const NO_CHOICES =
  'has a choice of digits in brackets. Write each choice out, or use ? in a pattern for any digit.';

export const hasChoiceOfDigits = (text: string): boolean =>
  CHOICE_OF_DIGITS.test(text.replace(AREA_IN_BRACKETS, '')) && !text.includes('@');

/** Whether a prefix or a pattern is two of them, as in 0900/0137. */
export const holdsTwoStarts = (text: string): boolean => TWO_STARTS.test(text);

/** Whether a text that was read as `number` holds another number or address too. */
export function holdsAnotherNumber(text: string, number: string): boolean {
  const plain = percentDecode(unquoted(text));
  const hasTwo = (sign: RegExp): boolean => (plain.match(sign)?.length ?? 0) > 1;
  if ([/@/g, /</g, /\b(?:sips?|tel):/gi].some(hasTwo)) return true;
  if (/(@[^\s,>]*[\s,]|>)[\s,;]*[+(]*\d/.test(plain)) return true;
  const nameDigits = NUMBER_AS_NAME.exec(plain)?.[1]?.replace(/\D/g, '');
  if ((nameDigits && !number.endsWith(nameDigits.slice(-7))) || NUMBER_AS_EXTENSION.test(plain)) return true;
  // Nothing is passed over in the user of a SIP address, or in a code such as *21#5.
  if (/[@*#]/.test(number)) return false;

  const mayHaveExtension = number.startsWith('+');
  const address = plain.slice(plain.indexOf('<') + 1);
  return [...address.matchAll(MORE_DIGITS)].some(([whole, digits = '', endOfPin]) => {
    const isLong = digits.replace(/\D/g, '').length > MAX_EXTENSION_DIGITS;
    // A pause is dialled with no space after it, and a list is written with one.
    const isList = /^[,;]\s/.test(whole);
    return !mayHaveExtension || isList || (isLong && !endOfPin);
  });
}
