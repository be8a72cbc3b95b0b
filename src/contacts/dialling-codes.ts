import { getCountryCallingCode, isSupportedCountry, parsePhoneNumberFromString as parse } from 'libphonenumber-js/max';
import type { Home } from '../core/numbers/regions.js';
import { unguarded } from './collector.js';

/** Joins a sheet's country and area code to a number, unless it has them already. Undefined if the country is unclear. */
export function withCodes(value: string, countryCell: string, areaCell: string, { region }: Home): string | undefined {
  const cell = unguarded(value);
  if (!/^[(\d]/.test(cell) || cell.startsWith('00') || !(countryCell || areaCell)) return value;
  const letters = countryCell.toUpperCase();
  const country = isSupportedCountry(letters)
    ? getCountryCallingCode(letters)
    : /^\D*(?:00)?(\d{1,3})(?:\.0+)?\D*$/.exec(countryCell)?.[1];
  if (!country && /[\p{L}\d]/u.test(countryCell)) return undefined;
  const isValid = (text: string): boolean => parse(text, region ?? undefined)?.isValid() ?? false;
  const join = (...parts: string[]): string => [country && `+${country}`, ...parts].filter(Boolean).join(' ');
  const dialledArea = areaCell.replace(/\.0+$|\D/g, '');
  const [digits, area] = [cell.replace(/\D/g, ''), dialledArea.replace(/^0/, '')];
  const all = join(dialledArea, cell);

  // Where numbers vary in length, one with a code too many may be valid too. So a long one is taken as it is.
  if (country && digits.startsWith(country) && isValid(`+${digits}`) && (digits.length >= 11 || !isValid(all)))
    return `+${cell}`;
  const hasArea = digits.startsWith('0') || (digits.startsWith(area) && digits.length >= 9) || !isValid(all);
  return hasArea && isValid(join(cell)) ? join(cell) : all;
}
