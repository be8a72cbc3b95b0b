import { browserZone } from './time.js';

/** Engines give a locale's zones by a method, by an older property, or not at all. */
interface Zoned {
  getTimeZones?(): string[] | undefined;
  timeZones?: string[];
}

const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
/** The regions that the service has numbers for. build.mjs fills this in. */
declare const REGION_CODES: string[];

function zonesOf(region: string): string[] {
  const locale = new Intl.Locale('und', { region }) as Zoned;
  return locale.getTimeZones?.() ?? locale.timeZones ?? [];
}

export const REGIONS = REGION_CODES.map((code) => ({ code, name: names.of(code) ?? code }));

/** The zone says where someone is. Their language only hints at it: many set English. */
export function browserRegion(): string {
  const zone = browserZone();
  const ofLanguage = /-([A-Z]{2})\b/.exec(navigator.language)?.[1];
  return (
    REGION_CODES.find((code) => zonesOf(code).includes(zone)) ?? REGION_CODES.find((code) => code === ofLanguage) ?? ''
  );
}
