// The one normaliser for calls, matchers and contacts.
import {
  AsYouType,
  type CountryCode,
  isSupportedCountry,
  type PhoneNumber,
  parsePhoneNumberFromString as parse,
} from 'libphonenumber-js/max';
import metadata from 'libphonenumber-js/max/metadata';
import { InputError, quote } from '../input/errors.js';
import { type Address, parseAddress } from './address.js';
import { isPlainE164 } from './e164.js';

export type Region = CountryCode;

const ANONYMOUS_HOST = 'anonymous.invalid';
const WITHHELD =
  /^(|null|anonymous|restricted|unavailable|unknown|private|blocked|withheld|\+?(0+|266696687|7378742833|86282452253|2562533|8656696))$/i;
// Only after a whole number: in "1,2025550143" the long part is no extension.
const EXTENSION = /(?<=(?:\d\D{0,3}){6}\d)[\s,]*\(?(?:ext(?:ension|n)?[.:=]?|[x#,pw])[\s,]*\d{1,12}#?\)?$/i;
// People store these before a number to hide or show their own.
const DIAL_CODE = /^(?:[*#]31#|\*67|\*82)(?=.{7})/;
const PUNCTUATION = /[\s()[\]./\p{Pd}\u2212]/gu;
const SPREADSHEET_DAMAGE = /^\+?\d[.,]\d+e\+?\d+$|^\d+e\+\d+$/i;
// Shorter digit strings are too often national numbers to be tried as international ones without a plus.
const MIN_DIGITS_WITHOUT_PLUS = 11;

/** A caller's number: null if withheld, undefined if unreadable. */
export function readCaller(address: Address, region: Region | null): string | null | undefined {
  if (isPlainE164(address.user) && address.host !== ANONYMOUS_HOST && !WITHHELD.test(address.user)) return address.user;
  return isWithheld(address) ? null : normalize(address, region);
}

function isWithheld({ user, host }: Address): boolean {
  return host === ANONYMOUS_HOST || WITHHELD.test(plainText(user).replace(PUNCTUATION, ''));
}

/** E.164, a short code, or `user@host`. Undefined if the address is none of them. */
function normalize({ user, host }: Address, region: Region | null): string | undefined {
  const dialled = plainText(user)
    .replace(DIAL_CODE, '')
    .replace(EXTENSION, '')
    .replace('(0)', (trunk, index) => (index > 1 ? '' : trunk));
  const digits = dialled.replace(PUNCTUATION, '');
  if (/^[*#][\d*#]{1,8}$/.test(digits)) return digits;
  const isNumber = /^\+?\d+$/.test(digits) && !SPREADSHEET_DAMAGE.test(dialled);
  const number = isNumber ? readDigits(digits, dialled, region, /^ \d/.test(user)) : undefined;
  return number ?? (host && /^[^\s<>"\p{Cc}\p{Cs}]+$/u.test(user + host) && user ? `${user}@${host}` : undefined);
}

function readDigits(digits: string, dialled: string, region: Region | null, lostItsPlus: boolean): string | undefined {
  if (digits.startsWith('+')) return possible(parse(digits))?.number;
  const national = region ? possible(parse(digits, region)) : undefined;
  if (digits.length <= 6) return national?.isValid() ? national.number : digits;

  const abroad = digits.replace(/^(00|011)/, '');
  const looksInternational = abroad !== digits || digits.length >= MIN_DIGITS_WITHOUT_PLUS;
  const international = looksInternational || lostItsPlus ? possible(parse(`+${abroad}`)) : undefined;
  // "44 20 7946 0000" lacks its plus. "312 555 01433" is a typo, not a Dutch number.
  const firstGroup = /\d+/.exec(dialled)?.[0];
  if (abroad === digits && firstGroup !== digits && firstGroup !== international?.countryCallingCode)
    return national?.number;
  if (international?.isValid() && !isLikely(national, digits)) return international.number;
  return (national ?? (looksInternational ? international : undefined))?.number;
}

/** Whether a national reading should win over a valid international one. */
function isLikely(national: PhoneNumber | undefined, digits: string): boolean {
  if (!national?.isValid()) return false;
  const lacksTrunkPrefix = !digits.startsWith('0') && national.formatNational().startsWith('0');
  // Spreadsheets drop the leading zero of mobile numbers all the time.
  return !lacksTrunkPrefix || national.getType() === 'MOBILE';
}

// `isValid` alone would refuse new ranges and the ones kept for tests.
const possible = (number: PhoneNumber | undefined): PhoneNumber | undefined =>
  number?.isPossible() ? number : undefined;

/** Full-width signs, other scripts' digits and the direction marks that phones add become plain ASCII. */
function plainText(text: string): string {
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

/** Reads a number in settings or an address book, where a mistake must be named rather than kept. */
export function readNumber(text: string, region: Region | null): string | { reason: string } {
  const address = parseAddress(text.trim());
  if (isWithheld(address)) {
    return { reason: `${quote(text)} stands for a withheld number. Match such callers with {"anonymous": true}.` };
  }
  return normalize(address, region) ?? { reason: `${quote(text)} ${whyUnreadable(plainText(address.user), region)}` };
}

export function requireNumber(text: string, region: Region | null): string {
  const number = readNumber(text, region);
  if (typeof number === 'string') return number;
  throw new InputError(number.reason);
}

function whyUnreadable(text: string, region: Region | null): string {
  if (SPREADSHEET_DAMAGE.test(text)) {
    return "has lost digits to a spreadsheet's scientific notation. Format the column as text and enter it again.";
  }
  const digits = text.replace(EXTENSION, '').replace(PUNCTUATION, '');
  if (!/^\+?\d+$/.test(digits)) return 'is not a phone number or a SIP address.';
  if (digits.startsWith('+')) return 'has an unknown country code, or too few or too many digits.';
  if (region) return `has too few or too many digits for region ${region}. Give the area code, or start with +.`;
  return 'is a national number, and the phone has no region. Set "region", or start with + and the country code.';
}

/** The start of an E.164 number, from an international or a national spelling. */
export function readPrefix(text: string, region: Region | null): string {
  const digits = plainText(text).replace('(0)', '').replace(PUNCTUATION, '');
  if (!/^\+?\d{1,15}$/.test(digits))
    throw new InputError(`${quote(text)} is not a prefix. Write digits, such as +1900.`);
  if (!region && !/^(\+|00)/.test(digits)) {
    throw new InputError(
      `${quote(text)} is a national prefix, and the phone has no region. Set "region", or start with +.`,
    );
  }
  const complete = (start: string): string | undefined => {
    const typed = new AsYouType(region ?? undefined);
    typed.input(start);
    return typed.getNumberValue();
  };
  // As in whole numbers, 00 leads abroad even where the region dials something else.
  const national = complete(digits);
  const prefix =
    digits.startsWith('00') && (national?.endsWith(digits) ?? true) ? complete(`+${digits.slice(2)}`) : national;
  if (digits.startsWith('8') && !prefix?.endsWith(digits)) {
    throw new InputError(`In ${region}, the 8 in ${quote(text)} may be a trunk prefix or an area code. Start with +.`);
  }
  if (prefix && /^\+[1-9]/.test(prefix)) return prefix;
  throw new InputError(`${quote(text)} starts no phone number. Write + and a country code, such as +1900.`);
}

export function readRegion(text: string): Region {
  const code = text.trim().toUpperCase();
  if (isSupportedCountry(code)) return code;
  throw new InputError(`Unknown region ${quote(text)}. Use a two-letter ISO 3166 code such as US, GB or DE.`);
}

export function regionOf(number: string | null): Region | null {
  const parsed = number?.startsWith('+') ? parse(number) : undefined;
  // A number outside the known ranges belongs to the main country of its calling code.
  return (parsed && (parsed.country ?? mainRegions[parsed.countryCallingCode]?.[0])) ?? null;
}

const mainRegions: Record<string, Region[] | undefined> = metadata.country_calling_codes;
