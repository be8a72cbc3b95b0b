// The one normaliser for calls, matchers and contacts.
import { InputError, quote } from '../input/errors.js';
import { type Address, parseAddress } from './address.js';
import { type Reading, readDigits } from './digits.js';
import { isPlainE164 } from './e164.js';
import { mayBeLocal } from './local.js';
import type { Home } from './regions.js';
import { PUNCTUATION, plainText, withoutExtension } from './text.js';
import { ANONYMOUS_HOST, isWithheld, NO_NUMBER } from './withheld.js';

// People store these before a number to hide or show their own.
const DIAL_CODE = /^(?:[*#]31#|\*67|\*82)(?=.{7})/;
const SPREADSHEET_DAMAGE = /^\+?\d[.,]\d+e\+?\d+$|^\d+e\+\d+$/i;

/** A caller's number, or null if it is withheld. */
export function readCaller(address: Address, home: Home): Reading | null {
  const { user, host } = address;
  if (isPlainE164(user) && host !== ANONYMOUS_HOST && !NO_NUMBER.test(user)) return { number: user };
  return isWithheld(address) ? null : normalize(address, home);
}

/** E.164, a short code, or `user@host`. */
function normalize({ user, host }: Address, home: Home): Reading {
  const dialled = withoutExtension(plainText(user).replace(DIAL_CODE, '')).replace('(0)', (trunk, index) =>
    index > 1 ? '' : trunk,
  );
  const digits = dialled.replace(PUNCTUATION, '');
  if (/^[*#][\d*#]{1,8}$/.test(digits)) return { number: digits };
  const isNumber = /^\+?\d+$/.test(digits) && !SPREADSHEET_DAMAGE.test(dialled);
  const { number, formerly } = isNumber ? readDigits(digits, dialled, home, /^ \d/.test(user)) : ({} as Reading);
  const asAddress = host && user && /^[^\s<>"\p{Cc}\p{Cs}]+$/u.test(user + host) ? `${user}@${host}` : undefined;
  return { number: number ?? asAddress, formerly: formerly ?? (number && asAddress) };
}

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
