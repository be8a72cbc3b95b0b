// From the digits that were dialled to the number that they mean, or to none if that is in doubt.
import { type PhoneNumber, parsePhoneNumberFromString as parse } from 'libphonenumber-js/max';
import { areaOf, mayBeLocal } from './local.js';
import type { Home, Region } from './regions.js';
import { spellingsOf } from './spellings.js';

// Shorter digit strings are too often national numbers to be tried as international ones without a plus.
const MIN_DIGITS_WITHOUT_PLUS = 11;
const MAX_EXTENSION = 6;
// So many digits are not the end of a longer number.
const FULL = 9;

export interface Reading {
  /** Undefined if it cannot be read with confidence. */
  number?: string;
  /** What 0.1.0 took the same digits for, and so may have stored. */
  formerly?: string;
}

export function readDigits(digits: string, dialled: string, home: Home, lostItsPlus: boolean): Reading {
  if (digits.startsWith('+')) return { number: international(digits)?.number };
  const { region } = home;
  // Mexico has dropped these prefixes, and so has the library.
  const national = region
    ? possible(parse(region === 'MX' ? digits.replace(/^0(44|45|1)(?=\d{10}$)/, '') : digits, region))
    : undefined;
  const isShort = digits.length <= MAX_EXTENSION;
  const whole = isShort
    ? national?.isValid()
      ? national.number
      : digits
    : orAbroad(national, digits, dialled, lostItsPlus);
  const isForeign = !isShort && whole !== undefined && whole !== national?.number;
  if (!region || isForeign || (digits.length >= FULL && !mayBeLocal(digits, region))) return { number: whole };
  // Canada has whole numbers of seven digits, which the library also finds for the rest of +1.
  if (national?.isValid() && national.country === region && isWrittenSo(national, digits)) return { number: whole };

  const doubted = { number: whole === digits ? digits : undefined, formerly: whole };
  if (mayBeLocal(digits, region)) return { ...doubted, ...readLocal(digits, region, home, national) };
  // A number outside the known ranges is believed only with its trunk prefix.
  const isFull = national?.isValid() || (digits.startsWith('0') && !national?.nationalNumber.startsWith('0'));
  return isFull ? { number: whole } : doubted;
}

/** Empty if the digits stay in doubt. */
function readLocal(digits: string, region: Region, home: Home, national: PhoneNumber | undefined): Reading {
  const area = areaOf(home);
  // Four digits are an extension, and so are five, unless the phone's own are as few.
  if (digits.length <= (area && area.length <= 5 ? 4 : 5)) return { number: digits };
  // Europe's service numbers, such as 116117.
  if (/^11\d{4}$/.test(digits)) return { number: digits };
  if (!area) return {};
  // A neighbour's whole number, which has only lost its trunk prefix.
  if (national && digits.startsWith(area.code) && digits.length === area.code.length + area.length)
    return { number: national.number };
  const local = possible(parse(area.code + digits, region));
  const hasOwnLength = local && digits.length === area.length;
  return local && (hasOwnLength || spellingsOf(local.number).some((each) => parse(each)?.isValid()))
    ? { number: local.number }
    : {};
}

/** With its trunk prefix, if the region uses one for such a number. */
const isWrittenSo = (number: PhoneNumber, digits: string): boolean =>
  number.formatNational().replace(/\D/g, '') === digits;

function orAbroad(
  national: PhoneNumber | undefined,
  digits: string,
  dialled: string,
  lostItsPlus: boolean,
): string | undefined {
  const abroad = digits.replace(/^(00|011)/, '');
  const looksInternational = abroad !== digits || digits.length >= MIN_DIGITS_WITHOUT_PLUS;
  const foreign = looksInternational || lostItsPlus ? international(`+${abroad}`) : undefined;
  // "44 20 7946 0000" lacks its plus. "312 555 01433" is a typo, not a Dutch number.
  const firstGroup = /\d+/.exec(dialled)?.[0];
  if (abroad === digits && firstGroup !== digits && firstGroup !== foreign?.countryCallingCode) return national?.number;
  if (foreign?.isValid() && !isLikely(national, digits)) return foreign.number;
  return (national ?? (looksInternational ? foreign : undefined))?.number;
}

function international(digits: string): PhoneNumber | undefined {
  const number = parse(digits);
  // Mexico's old spelling is too long for the library.
  return number && /^\+521\d{10}$/.test(number.number) ? number : possible(number);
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
