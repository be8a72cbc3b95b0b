import { browserZone } from './time.js';

/** Engines give a locale's zones by a method, by an older property, or not at all. */
interface Zoned {
  getTimeZones?(): string[] | undefined;
  timeZones?: string[];
}

const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

function zonesOf(region: string): string[] {
  const locale = new Intl.Locale('und', { region }) as Zoned;
  return locale.getTimeZones?.() ?? locale.timeZones ?? [];
}

/** Codes and names. A code that has been retired, such as DD, stands for another and is left out. */
export const REGIONS = LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
  .filter((code) => names.of(code) && new Intl.Locale(`und-${code}`).region === code)
  .map((code) => ({ code, name: names.of(code) ?? code }));

/** The zone says where someone is. Their language only hints at it: many set English. */
export function browserRegion(): string {
  const zone = browserZone();
  return (
    REGIONS.find(({ code }) => zonesOf(code).includes(zone))?.code ??
    /-([A-Z]{2})\b/.exec(navigator.language)?.[1] ??
    ''
  );
}
