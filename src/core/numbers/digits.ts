// From the digits that were dialled to the number that they mean, or to none if that is in doubt.
import { type PhoneNumber, parsePhoneNumberFromString as parse } from 'libphonenumber-js/max';
import { areaOf, mayBeLocal } from './local.js';
import { planStarting } from './plans.js';
import type { Home, Region } from './regions.js';
import { spellingsOf, withoutOldMexicanPrefix } from './spellings.js';

// Shorter digit strings are too often national numbers to be tried as international ones without a plus.
const MIN_DIGITS_WITHOUT_PLUS = 11;
/** More digits than this are a number rather than an extension. */
export const MAX_EXTENSION_DIGITS = 6;
// Fewer digits than this may be only the end of a longer number.
const MIN_COMPLETE_DIGITS = 9;

/** A caller ID that holds only digits, perhaps after a plus. */
export interface Dialled {
  digits: string;
  /** The digits with their punctuation. How they are grouped can tell a country code from an area code. */
  text: string;
  /** The text began with a space, which is what a form makes of a plus. */
  lostItsPlus: boolean;
}

interface WholeNumber {
  /** The digits as a number of the region, if they have a length that it uses. */
  national: PhoneNumber | undefined;
  /** The best reading: a national number, a foreign one or an extension. */
  number: string | undefined;
}

/** Undefined if the digits cannot be read with confidence. */
export function readDigits(dialled: Dialled, home: Home): string | undefined {
  const { digits } = dialled;
  const { region } = home;
  if (digits.startsWith('+')) return international(digits)?.number;
  const { national, number } = readAsWhole(dialled, region);
  const isExtension = number === digits;
  const isForeign = !isExtension && number !== undefined && number !== national?.number;
  if (!region || isForeign || !mayBeIncomplete(digits, region)) return number;

  // The region is compared because Canada has whole numbers of seven digits, which the library finds for all of +1.
  if (national?.isValid() && national.country === region && hasNationalFormat(national, digits)) return number;
  const extension = isExtension ? digits : undefined;
  if (mayBeLocal(digits, region)) return readLocal(digits, region, home, national) ?? extension;
  // A number outside the known ranges is believed only if it has its trunk prefix.
  const hasTrunkPrefix = digits.startsWith('0') && !national?.nationalNumber.startsWith('0');
  return national?.isValid() || hasTrunkPrefix ? number : extension;
}

/** Whether the digits may lack an area code, or be only the end of a number. */
export const mayBeIncomplete = (digits: string, region: Region): boolean =>
  digits.length < MIN_COMPLETE_DIGITS || mayBeLocal(digits, region);

/** Reads digits with no plus on the assumption that none is missing. */
export function readAsWhole(dialled: Dialled, region: Region | null): WholeNumber {
  const { digits } = dialled;
  const national = region ? possible(parse(withoutOldMexicanPrefix(digits, region), region)) : undefined;
  if (digits.length > MAX_EXTENSION_DIGITS) return { national, number: nationalOrForeign(national, dialled) };
  return { national, number: national?.isValid() ? national.number : digits };
}

/** Reads digits that may lack their area code. Undefined if they stay in doubt. */
function readLocal(digits: string, region: Region, home: Home, national: PhoneNumber | undefined): string | undefined {
  const area = areaOf(home);
  // Up to five digits are an extension. Where the phone's own local number is that short, only up to four are.
  const maxExtensionDigits = area && area.length <= 5 ? 4 : 5;
  if (digits.length <= maxExtensionDigits) return digits;
  // Europe's service numbers, such as 116117, have no area.
  if (/^11\d{4}$/.test(digits)) return digits;
  if (!area) return undefined;
  // This is a neighbour's whole number, which has only lost its trunk prefix.
  if (national && digits.startsWith(area.code) && digits.length === area.code.length + area.length)
    return national.number;

  const local = possible(parse(area.code + digits, region));
  if (!local) return undefined;
  const isAsLongAsOurs = digits.length === area.length;
  return isAsLongAsOurs || spellingsOf(local.number).some((each) => parse(each)?.isValid()) ? local.number : undefined;
}

/** Whether the digits are exactly how the region writes the number, with a trunk prefix if it uses one. */
const hasNationalFormat = (number: PhoneNumber, digits: string): boolean =>
  number.formatNational().replace(/\D/g, '') === digits;

function nationalOrForeign(national: PhoneNumber | undefined, dialled: Dialled): string | undefined {
  const { digits, text, lostItsPlus } = dialled;
  const abroad = digits.replace(/^(00|011)/, '');
  const looksInternational = abroad !== digits || digits.length >= MIN_DIGITS_WITHOUT_PLUS;
  const foreign = looksInternational || lostItsPlus ? international(`+${abroad}`) : undefined;
  // "44 20 7946 0000" lacks its plus. "312 555 01433" is a typo, not a Dutch number.
  const firstGroup = /\d+/.exec(text)?.[0];
  if (abroad === digits && firstGroup !== digits && firstGroup !== foreign?.countryCallingCode) return national?.number;
  if (foreign?.isValid() && !prefersNational(national, digits)) return foreign.number;
  return (national ?? (looksInternational ? foreign : undefined))?.number;
}

function international(digits: string): PhoneNumber | undefined {
  const number = parse(digits);
  // Mexico's old spelling is too long for the library.
  return number && /^\+521\d{10}$/.test(number.number) ? number : possible(number);
}

/** Whether a national reading should win over a valid international one. */
function prefersNational(national: PhoneNumber | undefined, digits: string): boolean {
  if (!national?.isValid()) return false;
  const lacksTrunkPrefix = !digits.startsWith('0') && national.formatNational().startsWith('0');
  // Spreadsheets drop the leading zero of mobile numbers all the time.
  return !lacksTrunkPrefix || national.getType() === 'MOBILE';
}

// `isValid` alone would refuse new ranges and the ones kept for tests.
const possible = (number: PhoneNumber | undefined): PhoneNumber | undefined =>
  number?.isPossible() && !keptItsTrunkPrefix(number) ? number : undefined;

/** The library leaves a trunk prefix in if only that gives a length in use. The Swiss 044555014312 becomes +41044…. */
export function keptItsTrunkPrefix(number: PhoneNumber): boolean {
  const { countryCallingCode, nationalNumber } = number;
  const plan = planStarting(countryCallingCode);
  if (!plan?.trunkPrefix || !nationalNumber.startsWith(plan.trunkPrefix) || number.isValid()) return false;
  // A trunk prefix other than 0 may also start an area code, so it gives itself away only by the length.
  return plan.trunkPrefix.startsWith('0') || nationalNumber.length > plan.maxDigits;
}
