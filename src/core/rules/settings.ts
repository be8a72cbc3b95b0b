import { field } from '../input/errors.js';
import type { Device, PhoneInput } from '../input/schemas.js';
import { requireNumber } from '../numbers/numbers.js';
import { type Region, readRegion, regionOf } from '../numbers/regions.js';
import { readTimeZone } from '../time/zones.js';

export interface Settings {
  readonly name: string | null;
  readonly number: string | null;
  readonly region: Region | null;
  readonly timeZone: string | null;
  readonly device: Device;
}

export interface PhoneInfo extends Settings {
  readonly id: string;
}

export const NO_SETTINGS: Settings = { name: null, number: null, region: null, timeZone: null, device: 'generic' };

/** The settings in force: with no region of its own, a phone takes that of its number. */
export function effective(settings: Settings): Settings {
  return { ...settings, region: settings.region ?? regionOf(settings.number) };
}

export function readSettings(change: PhoneInput, previous: Settings): Settings {
  const given = Object.entries(change).filter(([, value]) => value !== undefined);
  const input: PhoneInput = { ...previous, ...Object.fromEntries(given) };
  const optional = <T>(key: 'number' | 'region' | 'timeZone', read: (text: string) => T): T | null => {
    const text = input[key];
    return text === undefined || text === null ? null : field(key, () => read(text));
  };
  const region = optional('region', readRegion);
  const number = optional('number', (text) => requireNumber(text, { region }));
  // A phone with only the number +44… is read with the region GB. Putting that back must not fix its region for good.
  const wasImplied =
    previous.region === null &&
    change.number !== undefined &&
    number === previous.number &&
    region === regionOf(number);
  return {
    name: input.name ?? null,
    number,
    region: wasImplied ? null : region,
    timeZone: optional('timeZone', readTimeZone),
    device: input.device ?? 'generic',
  };
}
