import { parsePhoneNumberFromString as parse } from 'libphonenumber-js/max';
import type { Home } from '../core/numbers/regions.js';

/** Joins a sheet's country and area code to a number, unless the number has them already. */
export function withCodes(cell: string, countryCell: string, areaCell: string, { region }: Home): string {
  const country = /^(?:\+|00)?(\d{1,3})$/.exec(countryCell)?.[1];
  if (!/^[(\d]/.test(cell) || cell.startsWith('00') || !(country ?? areaCell)) return cell;
  const isValid = (text: string): boolean => parse(text, region ?? undefined)?.isValid() ?? false;
  const join = (...parts: string[]): string => [country && `+${country}`, ...parts].filter(Boolean).join(' ');
  const [digits, area] = [cell.replace(/\D/g, ''), areaCell.replace(/^\D*0?|\D/g, '')];
  const all = join(areaCell, cell);

  // Where numbers vary in length, one with a code too many may be valid too. So a long one is taken as it is.
  if (country && digits.startsWith(country) && isValid(`+${digits}`) && (digits.length >= 11 || !isValid(all)))
    return `+${cell}`;
  const hasArea = digits.startsWith('0') || (digits.startsWith(area) && digits.length >= 9) || !isValid(all);
  return hasArea && isValid(join(cell)) ? join(cell) : all;
}
