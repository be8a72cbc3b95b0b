// Most callers arrive in E.164 already, and parsing a number costs more than deciding its call.
import { Metadata } from 'libphonenumber-js/core';
import metadata from 'libphonenumber-js/max/metadata';

interface NumberingPlan {
  /** Missing from the library's types. A property test holds this shortcut to its full parser. */
  nationalPrefixForParsing?(): string | undefined;
}

/** For each calling code, what the parser would strip from the start of the national part. */
const trunkPrefixes = new Map<string, RegExp>();
const plans = new Metadata(metadata);
for (const [code, [mainRegion]] of Object.entries(metadata.country_calling_codes)) {
  if (mainRegion) plans.selectNumberingPlan(mainRegion);
  const prefix = (plans.numberingPlan as NumberingPlan).nationalPrefixForParsing?.();
  trunkPrefixes.set(code, new RegExp(`^\\+${code}(?:${prefix || '0'})`));
}

/** True only if parsing would give the same text back, or find it unreadable and so keep it as sent. */
export function isPlainE164(text: string): boolean {
  if (!/^\+[1-9]\d{9,14}$/.test(text)) return false;
  const trunk =
    trunkPrefixes.get(text.slice(1, 2)) ?? trunkPrefixes.get(text.slice(1, 3)) ?? trunkPrefixes.get(text.slice(1, 4));
  return trunk !== undefined && !trunk.test(text);
}
