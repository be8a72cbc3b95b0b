// What the library's metadata says of each country's numbering, for the cases that its parser does not cover.
import { type CountryCode, getExampleNumber, Metadata } from 'libphonenumber-js/core';
import metadata from 'libphonenumber-js/max/metadata';
import examples from 'libphonenumber-js/mobile/examples';

export type Region = CountryCode;

/** Most of these are missing from the library's types. Tests over every region hold them to its parser. */
interface LibraryPlan {
  callingCode(): string;
  IDDPrefix(): string;
  nationalPrefix(): string | 0 | undefined;
  nationalPrefixForParsing(): string | 0 | undefined;
  type(name: 'FIXED_LINE' | 'MOBILE'): { possibleLengths(): number[] } | undefined;
}

export interface Plan {
  callingCode: string;
  /** What is dialled before a country code, such as 00 or 011. */
  exitCode: RegExp;
  /** What is dialled before an area code, such as 0. Empty where there is none. */
  trunkPrefix: string;
  /** National numbers are always written with a 0 in front. Brazil and Bolivia have such a prefix, but leave it out. */
  startsWithZero: boolean;
  /** A pattern of all that the parser would strip from the start of a national number. */
  strippedPrefixes: string;
  /** The most digits that a landline or a mobile has after the country code. */
  maxDigits: number;
}

const plans = new Map<Region, Plan>();
const regionsByCode: Record<string, Region[] | undefined> = metadata.country_calling_codes;

export function planOf(region: Region): Plan {
  const plan = plans.get(region) ?? readPlan(region);
  plans.set(region, plan);
  return plan;
}

/** Several regions may share a calling code. This gives the main one, such as US for 1. */
export const mainRegionOf = (callingCode: string): Region | undefined => regionsByCode[callingCode]?.[0];

/** The plan of the calling code that these digits start with. No code is the start of another. */
export function planStarting(digits: string): Plan | undefined {
  const region =
    mainRegionOf(digits.slice(0, 1)) ?? mainRegionOf(digits.slice(0, 2)) ?? mainRegionOf(digits.slice(0, 3));
  return region && planOf(region);
}

function readPlan(region: Region): Plan {
  const library = new Metadata(metadata);
  library.selectNumberingPlan(region);
  const plan = library.numberingPlan as unknown as LibraryPlan;
  const lengths = (['FIXED_LINE', 'MOBILE'] as const).flatMap((type) => plan.type(type)?.possibleLengths() ?? []);
  return {
    callingCode: plan.callingCode(),
    exitCode: new RegExp(`^(?:${plan.IDDPrefix()}|00)`),
    trunkPrefix: plan.nationalPrefix() || '',
    startsWithZero: getExampleNumber(region, examples, metadata)?.formatNational().replace(/\D/g, '')[0] === '0',
    strippedPrefixes: plan.nationalPrefixForParsing() || '0',
    maxDigits: Math.max(...lengths),
  };
}
