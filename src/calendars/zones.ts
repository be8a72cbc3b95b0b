// Finds the time zone behind a TZID: an IANA name, a name from Windows, or a definition in the file itself.
import { findIana } from 'windows-iana';
import { InputError, quote } from '../core/input/errors.js';
import { MINUTE } from '../core/time/time.js';
import { readTimeZone, type Zone, zoneNamed } from '../core/time/zones.js';
import type { Component } from './components.js';
import { Recurrence } from './recurrence.js';
import { parseTime, UnreadableEvent, UTC } from './times.js';

const OFFSET = /^([+-])(\d\d?):?(\d\d)?(?:\d\d)?$/;

export class Zones {
  readonly #definitions = new Map<string, Component>();
  readonly #found = new Map<string, Zone | undefined>();
  /** A definition is worked out up to this instant. */
  readonly #horizon: number;

  constructor(calendar: Component, horizon: number) {
    this.#horizon = horizon;
    for (const child of calendar.children) {
      if (child.kind === 'VTIMEZONE') this.#definitions.set(child.text('TZID')?.toLowerCase() ?? '', child);
    }
  }

  /** The same name always gives the same object, so zones can be compared. */
  find(written: string): Zone | undefined {
    const name = written.replace(/\\(.)/g, '$1').trim();
    if (!this.#found.has(name)) this.#found.set(name, this.#workOut(name));
    return this.#found.get(name);
  }

  named(name: string): Zone {
    const zone = this.find(name);
    if (!zone) throw new UnreadableEvent(`its time zone ${quote(name)} is not known, and the file does not define it`);
    return zone;
  }

  /** A name that we know wins over the file's definition, which often has only the rules of the year it was made in. */
  #workOut(name: string): Zone | undefined {
    if (/^(UTC|GMT|Z)$/i.test(name)) return UTC;
    const definition = this.#definitions.get(name.toLowerCase());
    return (
      byIanaName(name) ??
      byWindowsName(name) ??
      (definition && fromDefinition(definition, this.#horizon)) ??
      byDescription(name)
    );
  }
}

function knownZone(name: string): Zone | undefined {
  try {
    return zoneNamed(readTimeZone(name));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Some programs put a path of their own in front, as in /mozilla.org/20070129_1/Europe/Berlin. */
function byIanaName(name: string): Zone | undefined {
  const parts = name.split('/').slice(-3);
  return parts.length > 1 ? (knownZone(parts.join('/')) ?? knownZone(parts.slice(-2).join('/'))) : undefined;
}

function byWindowsName(name: string): Zone | undefined {
  // 001 is the territory "world", which gives the one zone that a name mainly stands for.
  const [iana] = findIana(name, '001');
  return iana ? knownZone(iana) : undefined;
}

/** The last resort, for what Outlook shows to people: (UTC+01:00) Amsterdam, Berlin, or (GMT-05:00) Eastern Time. */
function byDescription(name: string): Zone | undefined {
  const [, offsetText, words = ''] = /^\(?(?:UTC|GMT) ?([+-][\d:.]+)?\)?\s*(.*)$/i.exec(name) ?? [
    undefined,
    undefined,
    name,
  ];
  if (offsetText && !words) return OFFSET.test(offsetText) ? fixedZone(parseOffset(offsetText)) : undefined;
  if (/^(CET|EET|MET|WET)$/.test(name)) return zoneNamed(name);

  // Mountain Time (Arizona) and Central Time (Mexico) do not change their clocks as the rest of those zones do.
  const region = /^(Eastern|Central|Mountain|Pacific|Atlantic) Time(?! \((?!US|Canada))/i.exec(words)?.[1];
  if (region) return byWindowsName(`${region} Standard Time`);
  const cities = words.split(/\s*[,;/]\s*/).map((city) => `/${city.replaceAll(' ', '_')}`);
  const byCity = Intl.supportedValuesOf('timeZone').find((zone) => cities.some((city) => zone.endsWith(city)));
  return knownZone(byCity ?? name);
}

const fixedZone =
  (offset: number): Zone =>
  () =>
    offset;

/** In minutes. */
function parseOffset(text = ''): number {
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  if (!sign) throw new UnreadableEvent('the definition of its time zone has no proper offset');
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function fromDefinition(definition: Component, horizon: number): Zone | undefined {
  const changes = definition.children.flatMap((part) => changesOf(part, horizon)).sort((a, b) => a.minute - b.minute);
  const [first] = changes;
  return first && ((minute) => changes.findLast((change) => change.minute <= minute)?.after ?? first.before);
}

/** The changes of the clock that one STANDARD or DAYLIGHT part of a definition makes. */
function changesOf(part: Component, horizon: number): { minute: number; before: number; after: number }[] {
  const after = parseOffset(part.text('TZOFFSETTO'));
  const before = parseOffset(part.text('TZOFFSETFROM') ?? part.text('TZOFFSETTO'));
  const start = { ...parseTime(part.text('DTSTART') ?? '19700101T000000'), zone: fixedZone(before) };
  const readings = [
    start.reading,
    // Outlook starts its rules in 1601, and nothing before 1970 matters.
    ...part.all('RRULE').flatMap(({ value }) => new Recurrence(value, start).between(0, horizon)),
    ...part.all('RDATE').flatMap(({ value }) => value.split(',').map((date) => parseTime(date).reading)),
  ];
  return readings.map((reading) => ({ minute: reading / MINUTE - before, before, after }));
}
