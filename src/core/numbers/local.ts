// Numbers without their area code. libphonenumber would often read one as a whole number somewhere else.
import { getCountryCallingCode, parsePhoneNumberFromString as parse } from 'libphonenumber-js/max';
import type { Home, Region } from './regions.js';
import { spellingsOf } from './spellings.js';

/** Where people dial without an area code, by the most digits that they then dial. All of +1 is 7. */
const LONGEST = {
  6: 'AM BA BT ER GG IM JE KG LA ME SL YE ZM ZW',
  7: `AE AF AL AZ BG BO BY CO CU EC ET GE GH HR HU IE IL IQ JO KH KP KZ LK LY MK MM NG NL NP NZ PE PS PY RS RU SA SI SY TJ
    TR UA UG VE`,
  8: 'AR AT AU AX BR CC CN CX DE EG FI GB ID IN IR JP KR MX MY PH PK SE SK TW',
};
const longest = new Map(
  Object.entries(LONGEST).flatMap(([digits, regions]) =>
    regions.split(/\s+/).map((region) => [region, Number(digits)]),
  ),
);
// The regions in which a mobile has an area code, each with what may be dialled before its local number.
const LOCAL_MOBILES: Partial<Record<Region, RegExp>> = { AR: /^15(?=\d{6,8}$)/, BR: /^9(?=\d{8}$)/, MX: /^/ };

export function mayBeLocal(digits: string, region: Region): boolean {
  const most = getCountryCallingCode(region) === '1' ? 7 : (longest.get(region) ?? 0);
  return !digits.startsWith('0') && digits.replace(LOCAL_MOBILES[region] ?? '', '').length <= most;
}

export interface Area {
  code: string;
  /** How many digits follow it in the phone's own number. */
  length: number;
}

/** Mexico's 1 and Argentina's 9 stand before the area code of a mobile, and are no part of it. */
const withoutMobileMark = (number: string): string => number.replace(/^\+(52(?=1)|54(?=9)).(?=\d{10}$)/, '+$1');

/** The area of the phone's own number, if it has one. */
export function areaOf({ region, number }: Home): Area | undefined {
  const own = region && number?.startsWith('+') ? parse(withoutMobileMark(number)) : undefined;
  if (!region || own?.countryCallingCode !== getCountryCallingCode(region)) return undefined;
  const type =
    spellingsOf(own.number)
      .map((each) => parse(each)?.getType())
      .find(Boolean) ?? '';
  if (!type.startsWith('FIXED_LINE') && !(type === 'MOBILE' && region in LOCAL_MOBILES)) return undefined;
  const [, code, rest] = own.formatInternational().split(/[ -]/);
  return code && rest ? { code, length: own.nationalNumber.length - code.length } : undefined;
}
