// The names that programs give to time zones, without the help of a definition in the file.
import { findIana } from 'windows-iana';
import { knownZone, type Zone, zoneNamed } from '../core/time/zones.js';

const UTC_NAMES = /^(UTC|GMT|Z|tzone:\/\/Microsoft\/Utc|(\((UTC|GMT)([+-]00:00)?\) *)?Coordinated Universal Time)$/i;
const OFFSET = /^([+-])(\d\d?)[:.]?(\d\d)?(?:\d\d)?$/;
/** What Outlook shows to people: (UTC+01:00) Amsterdam, Berlin, or (GMT-05:00) Eastern Time. */
const DESCRIPTION = /^(?:\(?(?:UTC|GMT) ?([+-][\d:.]+)?\)?\s*)?(.*)$/i;
const AREAS = ['Africa', 'America', 'Asia', 'Atlantic', 'Australia', 'Europe', 'Indian', 'Pacific'];
const MAX_CITIES = 8;

/** For these Windows names, windows-iana still gives a city that has since moved to another offset. */
const CORRECTIONS = new Map([
  ['mountain standard time (mexico)', 'America/Mazatlan'],
  ['central asia standard time', 'Asia/Bishkek'],
]);

export const isUtcName = (name: string): boolean => UTC_NAMES.test(name);

export const fixedZone =
  (offset: number): Zone =>
  () =>
    offset;

/** In minutes. */
export function parseOffset(text = ''): number | undefined {
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  return sign ? (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) : undefined;
}

/** Some programs put a path of their own in front, as in /mozilla.org/20070129_1/Europe/Berlin. */
export function byIanaName(name: string): Zone | undefined {
  const parts = name.split('/').slice(-3);
  return parts.length > 1 ? (knownZone(parts.join('/')) ?? knownZone(parts.slice(-2).join('/'))) : undefined;
}

export function byWindowsName(name: string): Zone | undefined {
  // 001 is the territory "world", which gives the one zone that a name mainly stands for.
  const iana = CORRECTIONS.get(name.toLowerCase()) ?? findIana(name, '001')[0];
  return iana ? knownZone(iana) : undefined;
}

export function byDescription(name: string): Zone | undefined {
  const [, offsetText, words = ''] = DESCRIPTION.exec(name) ?? [];
  if (offsetText && !words) return byStatedOffset(name);
  if (/^(CET|EET|MET|WET)$/.test(name)) return zoneNamed(name);

  // Mountain Time (Arizona) and Central Time (Mexico) do not change their clocks as the rest of those zones do.
  const region = /^(Eastern|Central|Mountain|Pacific|Atlantic) Time(?! \((?!US|Canada))/i.exec(words)?.[1];
  if (region) return byWindowsName(`${region} Standard Time`);
  for (const city of words.split(/\s*[,;/]\s*/, MAX_CITIES)) {
    const zone = AREAS.map((area) => knownZone(`${area}/${city.replaceAll(' ', '_')}`)).find(Boolean);
    if (zone) return zone;
  }
  return knownZone(name);
}

/** The last resort. It cannot tell whether the place has summer time. */
export function byStatedOffset(name: string): Zone | undefined {
  const offset = parseOffset(DESCRIPTION.exec(name)?.[1]);
  return offset === undefined ? undefined : fixedZone(offset);
}
