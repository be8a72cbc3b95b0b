// Notices an author's text that means several numbers. A caller ID is read forgivingly, and what follows its number is
// passed over. But an author may have meant that part too, and must be told rather than have it dropped.
import { percentDecode, unquoted } from './address.js';
import { MAX_EXTENSION_DIGITS } from './digits.js';

/** A PBX's pattern writes a choice of digits so, as in 555[2-4] or 555[23]. */
const CHOICE_OF_DIGITS = /[\d?*]\[|\[[^\]]*[-,]|\(\d-\d\)/;
/** People also put an area code in brackets, as in +44[0]20 7946 0958 or +1[202]5550143. */
const AREA_IN_BRACKETS = /^\s*\+\d{1,3}\[\d+\](?=[\d ().-]{6,}$)/;
/** A slash may part an area code from the rest, but the rest then starts with no trunk prefix. */
const TWO_STARTS = /^\s*0.*\/\s*0\d|\d\s*\/\s*\+/;

/** One address has each of these once at most. */
const SIGNS_OF_AN_ADDRESS = [/@/g, /</g, /\b(?:sips?|tel):/gi];
/** Such as "sip:bob@example.com, 202 555 0143". */
const NUMBER_AFTER_ADDRESS = /(@[^\s,>]*[\s,]|>)[\s,;]*[+(]*\d/;
/** Such as "202 555 0143 <tel:+12025550199>". */
const NUMBER_AS_NAME = /^\s*[+(]*(\d[\d ().-]{6,})</;
/** Two spellings of one number have at least this many last digits in common. */
const SHARED_LAST_DIGITS = 7;
/** Such as "202 555 0143 x 2025550199". */
const NUMBER_AS_EXTENSION = /\d\s*(?:x|ext\.?)\s*\d{10,}\s*$/i;

/** Nothing is passed over in the user of a SIP address, or in a code such as *21#5. */
const IS_READ_WHOLE = /[@*#]/;
/** A comma, a semicolon, a # or a pause, and then digits. A # after those marks a PIN. */
const MORE_DIGITS = /(?:[,;#~]|(?<=\d\s?)[pw])[\s,]*[+(]*(\d[\d\s().-]*)(#?)/gi;
/** A pause is dialled with no space after it, and a list is written with one. */
const NEXT_IN_A_LIST = /^[,;]\s/;

export const NO_CHOICES =
  'has a choice of digits in brackets. Write each choice out, or use ? in a pattern for any digit.';

export const hasChoiceOfDigits = (text: string): boolean =>
  CHOICE_OF_DIGITS.test(text.replace(AREA_IN_BRACKETS, '')) && !text.includes('@');

/** Whether a prefix or a pattern is two of them, as in 0900/0137. */
export const holdsTwoStarts = (text: string): boolean => TWO_STARTS.test(text);

/** Whether a text that was read as `number` holds another number or address too. */
export function holdsAnotherNumber(text: string, number: string): boolean {
  const plain = percentDecode(unquoted(text));
  return (
    hasTwoAddresses(plain) ||
    NUMBER_AFTER_ADDRESS.test(plain) ||
    hasOtherNumberAsName(plain, number) ||
    NUMBER_AS_EXTENSION.test(plain) ||
    hasDigitsThatAreNoExtension(plain, number)
  );
}

const digitsOf = (text: string): string => text.replace(/\D/g, '');

const hasTwoAddresses = (text: string): boolean =>
  SIGNS_OF_AN_ADDRESS.some((sign) => (text.match(sign)?.length ?? 0) > 1);

function hasOtherNumberAsName(text: string, number: string): boolean {
  const name = NUMBER_AS_NAME.exec(text)?.[1];
  return name !== undefined && !number.endsWith(digitsOf(name).slice(-SHARED_LAST_DIGITS));
}

/** Only a whole number has an extension or a PIN after it. After a short code, any digits are a second one. */
function hasDigitsThatAreNoExtension(text: string, number: string): boolean {
  if (IS_READ_WHOLE.test(number)) return false;
  const isWholeNumber = number.startsWith('+');
  const address = text.slice(text.indexOf('<') + 1);
  return [...address.matchAll(MORE_DIGITS)].some(([whole, digits = '', endOfPin]) => {
    const isTooLong = digitsOf(digits).length > MAX_EXTENSION_DIGITS && !endOfPin;
    return !isWholeNumber || NEXT_IN_A_LIST.test(whole) || isTooLong;
  });
}
