import { isSupportedCountry, parsePhoneNumberFromString as parse } from 'libphonenumber-js/max';
import { InputError, quote } from '../input/errors.js';
import { mainRegionOf, type Region } from './plans.js';

export type { Region };

/** Where a number is read: a phone's region gives the country code, and its own number the area code. */
export interface Home {
  readonly region: Region | null;
  readonly number?: string | null;
}

export function readRegion(text: string): Region {
  const code = text.trim().toUpperCase();
  if (isSupportedCountry(code)) return code;
  throw new InputError(`Unknown region ${quote(text)}. Use a two-letter ISO 3166 code such as US, GB or DE.`);
}

export function regionOf(number: string | null): Region | null {
  const parsed = number?.startsWith('+') ? parse(number) : undefined;
  // A number outside the known ranges belongs to the main country of its calling code.
  return (parsed && (parsed.country ?? mainRegionOf(parsed.countryCallingCode))) ?? null;
}
