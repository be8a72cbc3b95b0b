// The one normaliser for calls, matchers and contacts.
import { isValidPhoneNumber } from 'libphonenumber-js/max';
import { InputError, quote } from '../input/errors.js';
import { type Address, parseAddress } from './address.js';
import { type Dialled, readDigits } from './digits.js';
import { isPlainE164 } from './e164.js';
import { olderReading } from './legacy.js';
import { mayBeLocal } from './local.js';
import { type OddNumber, readOddLength } from './odd-length.js';
import type { Home } from './regions.js';
import { hasChoiceOfDigits, holdsAnotherNumber, NO_CHOICES } from './several.js';
import { isScientific, withoutExponent } from './spreadsheet.js';
import { PUNCTUATION, plainText, withoutBracketedZero, withoutExtension } from './text.js';
import { ANONYMOUS_HOST, isWithheld, NO_NUMBER } from './withheld.js';

// People store these before a number to hide or show their own.
export const DIAL_CODE = /^(?:[*#]31#|\*67|\*82)(?=.{7})/;
const FEATURE_CODE = /^[*#][\d*#]{1,8}$/;
export const MAX_SHORT_CODE_DIGITS = 5;

export interface Reading {
  /** E.164, a short code, or `user@host`. Undefined if it cannot be read with confidence. */
  number?: string;
  /** A second spelling that rules are tried on too, although it is not shown. */
  otherSpelling?: string;
  /** What an older release took the same caller ID for, and so may have stored. */
  formerly?: string;
}

/** What a caller ID can be taken for. */
interface Candidates {
  /** A phone number of a length that is in use, or a short code. */
  number?: string;
  odd?: OddNumber;
  sipAddress?: string;
  dialled?: Dialled;
}

export type UnreadableNumber = { reason: string };

/** A caller's number, or null if it is withheld. */
export function readCaller(address: Address, home: Home): Reading | null {
  const { user, host } = address;
  if (isPlainE164(user) && host !== ANONYMOUS_HOST && !NO_NUMBER.test(user)) return { number: user };
  if (isWithheld(address)) return null;

  const { number, odd, sipAddress, dialled } = candidatesFor(address, home);
  if (!dialled) return { number: number ?? sipAddress };
  const formerly = olderReading(dialled, home, number);
  const certain = number ?? (odd?.isTooLong && !odd.isGuess ? odd.spelling : undefined);
  if (certain === undefined) return { number: sipAddress, otherSpelling: odd?.spelling, formerly };
  // Where an older release could not read the digits of a SIP address, it stored the address.
  return { number: certain, otherSpelling: secondReading(dialled, certain, home), formerly: formerly ?? sipAddress };
}

/** What digits that were read as `number` may have meant instead. */
function secondReading(dialled: Dialled, number: string, home: Home): string | undefined {
  // A few regions have whole numbers as short as an extension, which a short pattern must still fit.
  if (dialled.digits.length <= MAX_SHORT_CODE_DIGITS) return dialled.digits;
  // In Spain, 91555014312 has the length of an Indian number. It is none, and may be Madrid's with digits to spare.
  const wasGivenAPlus = number === `+${dialled.digits}`;
  const atHome = wasGivenAPlus ? readOddLength(dialled, home.region)?.spelling : undefined;
  return atHome !== undefined && !isValidPhoneNumber(number) ? atHome : undefined;
}

/** Reads a number in settings or an address book, where a mistake must be named rather than kept. */
export function readNumber(text: string, home: Home): string | UnreadableNumber {
  const address = parseAddress(text.trim());
  if (isWithheld(address)) {
    return { reason: `${quote(text)} stands for a withheld number. Match such callers with {"anonymous": true}.` };
  }
  const { number, sipAddress, odd } = candidatesFor(address, home);
  const reading = number ?? sipAddress;
  if (reading === undefined) return { reason: `${quote(text)} ${whyUnreadable(plainText(address.user), home, odd)}` };

  const plain = withoutExponent(plainText(text)).replace(DIAL_CODE, '');
  if (holdsAnotherNumber(plain, reading))
    return { reason: `${quote(text)} holds more than one number. Give one at a time, and write an extension as x123.` };
  if (hasChoiceOfDigits(plain)) return { reason: `${quote(text)} ${NO_CHOICES}` };
  return reading;
}

/** The spelling of a number with too many digits, which a block list may hold. Undefined for any other text. */
export function readTooLong(text: string, home: Home): string | undefined {
  const { odd } = candidatesFor(parseAddress(text.trim()), home);
  return odd?.isTooLong ? odd.spelling : undefined;
}

export function requireNumber(text: string, home: Home): string {
  return orThrow(readNumber(text, home));
}

export function orThrow(reading: string | UnreadableNumber): string {
  if (typeof reading === 'string') return reading;
  throw new InputError(reading.reason);
}

function candidatesFor({ user, host }: Address, home: Home): Candidates {
  const plain = withoutExponent(plainText(user)).replace(DIAL_CODE, '');
  const text = withoutBracketedZero(withoutExtension(plain));
  const digits = text.replace(PUNCTUATION, '');
  if (FEATURE_CODE.test(digits)) return { number: digits };
  const isSipAddress = host && user && /^[^\s<>"\p{Cc}\p{Cs}]+$/u.test(`${user}@${host}`);
  const sipAddress = isSipAddress ? `${user}@${host}` : undefined;
  if (!/^\+?\d+$/.test(digits) || isScientific(text)) return { sipAddress };

  const dialled = { digits, text, lostItsPlus: /^ \d/.test(user) };
  const number = readDigits(dialled, home);
  const odd = number === undefined ? readOddLength(dialled, home.region) : undefined;
  return { number, odd, sipAddress, dialled };
}

function whyUnreadable(original: string, { region }: Home, odd: OddNumber | undefined): string {
  const text = withoutExponent(original);
  if (isScientific(text)) {
    return "has lost digits to a spreadsheet's scientific notation. Format the column as text and enter it again.";
  }
  const digits = withoutExtension(text).replace(PUNCTUATION, '');
  if (/^(?=.*\d)\+?[\d*?#x_%]*[*?#x_%][\d*?#x_%]*$/i.test(digits))
    return 'stands for many numbers. Put it in the "patterns" of a rule, with ? for one digit and * for any run of them.';
  if (!/^\+?\d+$/.test(digits)) return 'is not a phone number or a SIP address.';
  if (!region && !digits.startsWith('+') && !(odd?.isTooLong && !odd.isGuess))
    return 'is a national number, and there is no region. Set "region", or start with + and the country code.';
  if (odd?.isTooLong)
    return 'has too many digits. If callers really show it, put it in a contact with no name, or import it with nameless=true.';
  if (!region || digits.startsWith('+'))
    return 'has an unknown country code, or too few or too many digits. The start of a number goes in the "prefixes" of a rule.';
  if (mayBeLocal(digits, region))
    return `has no area code, and none can be taken from a phone's own "number". Give the area code, or start with +.`;
  return `has too few or too many digits for region ${region}. Give the area code, or start with +.`;
}
