// The one normaliser for calls, matchers and contacts.
import { InputError, quote } from '../input/errors.js';
import { type Address, parseAddress } from './address.js';
import { readDigits } from './digits.js';
import { isPlainE164 } from './e164.js';
import { readAsFirstRelease } from './legacy.js';
import { mayBeLocal } from './local.js';
import type { Home } from './regions.js';
import { PUNCTUATION, plainText, withoutExtension } from './text.js';
import { ANONYMOUS_HOST, isWithheld, NO_NUMBER } from './withheld.js';

// People store these before a number to hide or show their own.
const DIAL_CODE = /^(?:[*#]31#|\*67|\*82)(?=.{7})/;
const FEATURE_CODE = /^[*#][\d*#]{1,8}$/;
const SPREADSHEET_DAMAGE = /^\+?\d[.,]\d+e\+?\d+$|^\d+e\+\d+$/i;

export interface Reading {
  /** E.164, a short code, or `user@host`. Undefined if it cannot be read with confidence. */
  number?: string;
  /** What 0.1.0 took the same caller ID for, and so may have stored. */
  formerly?: string;
}

/** A caller's number, or null if it is withheld. */
export function readCaller(address: Address, home: Home): Reading | null {
  const { user, host } = address;
  if (isPlainE164(user) && host !== ANONYMOUS_HOST && !NO_NUMBER.test(user)) return { number: user };
  return isWithheld(address) ? null : normalize(address, home);
}

function normalize({ user, host }: Address, home: Home): Reading {
  const text = withoutBracketedZero(withoutExtension(plainText(user).replace(DIAL_CODE, '')));
  const digits = text.replace(PUNCTUATION, '');
  if (FEATURE_CODE.test(digits)) return { number: digits };
  const isSipAddress = host && user && /^[^\s<>"\p{Cc}\p{Cs}]+$/u.test(`${user}@${host}`);
  const sipAddress = isSipAddress ? `${user}@${host}` : undefined;
  if (!/^\+?\d+$/.test(digits) || SPREADSHEET_DAMAGE.test(text)) return { number: sipAddress };

  const dialled = { digits, text, lostItsPlus: /^ \d/.test(user) };
  const number = readDigits(dialled, home);
  const oldReading = readAsFirstRelease(dialled, home);
  if (oldReading !== undefined && oldReading !== number) return { number: number ?? sipAddress, formerly: oldReading };
  if (number === undefined) return { number: sipAddress };
  // Where 0.1.0 could not read the digits of a SIP address, it stored the address.
  return { number, formerly: sipAddress };
}

/** In +44 (0)20 the zero is not dialled. At the start of a national number, it is. */
const withoutBracketedZero = (text: string): string => text.replace('(0)', (zero, index) => (index > 1 ? '' : zero));

/** Reads a number in settings or an address book, where a mistake must be named rather than kept. */
export function readNumber(text: string, home: Home): string | { reason: string } {
  const address = parseAddress(text.trim());
  if (isWithheld(address)) {
    return { reason: `${quote(text)} stands for a withheld number. Match such callers with {"anonymous": true}.` };
  }
  return (
    normalize(address, home).number ?? { reason: `${quote(text)} ${whyUnreadable(plainText(address.user), home)}` }
  );
}

export function requireNumber(text: string, home: Home): string {
  const number = readNumber(text, home);
  if (typeof number === 'string') return number;
  throw new InputError(number.reason);
}

function whyUnreadable(text: string, { region }: Home): string {
  if (SPREADSHEET_DAMAGE.test(text)) {
    return "has lost digits to a spreadsheet's scientific notation. Format the column as text and enter it again.";
  }
  const digits = withoutExtension(text).replace(PUNCTUATION, '');
  if (/^(?=.*\d)\+?[\d*?#x_%]*[*?#x_%][\d*?#x_%]*$/i.test(digits))
    return 'stands for many numbers. Put it in the "patterns" of a rule, with ? for one digit and * for any run of them.';
  if (!/^\+?\d+$/.test(digits)) return 'is not a phone number or a SIP address.';
  if (digits.startsWith('+'))
    return 'has an unknown country code, or too few or too many digits. The start of a number goes in the "prefixes" of a rule.';
  if (!region)
    return 'is a national number, and there is no region. Set "region", or start with + and the country code.';
  if (mayBeLocal(digits, region))
    return `has no area code, and none can be taken from a phone's own "number". Give the area code, or start with +.`;
  return `has too few or too many digits for region ${region}. Give the area code, or start with +.`;
}
