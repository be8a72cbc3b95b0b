// Finds the time zone behind a TZID: an IANA name, a name from Windows, or a definition in the file itself.
import { quote } from '../core/input/errors.js';
import { MINUTE } from '../core/time/time.js';
import { offsetAt, type Zone } from '../core/time/zones.js';
import type { Component } from './components.js';
import type { Whereabouts } from './instance-names.js';
import { Recurrence } from './recurrence.js';
import { parseTime, UnreadableEvent, UTC } from './times.js';
import {
  byDescription,
  byIanaName,
  byStatedOffset,
  byWindowsName,
  fixedZone,
  isUtcName,
  parseOffset,
} from './zone-names.js';

const FIRST_YEAR_COMPARED = 2000;
const MAX_LIKELY_ZONES = 10;

export class Zones {
  /** The names of which only the offset was understood. */
  readonly guessed: string[] = [];
  readonly #definitions = new Map<string, Component>();
  readonly #found = new Map<string, Zone | undefined>();
  /** A definition is worked out up to this instant. */
  readonly #horizon: number;
  readonly #likelyNames: string[];
  readonly #statedName: string;
  #whereabouts: Whereabouts | undefined;

  constructor(calendar: Component, horizon: number, phoneZoneName = '') {
    this.#horizon = horizon;
    const definitions = calendar.children.filter(({ kind }) => kind === 'VTIMEZONE');
    const nameOf = (definition: Component): string => definition.text('TZID') ?? '';
    for (const definition of definitions) this.#definitions.set(nameOf(definition).toLowerCase(), definition);
    const definedNames = definitions.slice(0, MAX_LIKELY_ZONES).map(nameOf);
    this.#statedName = calendar.text('X-WR-TIMEZONE') ?? '';
    this.#likelyNames = [...definedNames, phoneZoneName];
  }

  get whereabouts(): Whereabouts {
    const find = (name: string): Zone | undefined => unlessBroken(() => this.find(name));
    this.#whereabouts ??= {
      stated: find(this.#statedName),
      likely: this.#likelyNames.flatMap((name) => find(name) ?? []),
    };
    return this.#whereabouts;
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
    if (isUtcName(name)) return UTC;
    const iana = byIanaName(name);
    if (iana) return iana;
    const definition = this.#definitions.get(name.toLowerCase());
    const readDefinition = (): Zone | undefined => definition && fromDefinition(definition, this.#horizon);
    const windows = byWindowsName(name);
    if (!windows) return readDefinition() ?? byDescription(name) ?? this.#guess(name);

    // An old definition agrees with our zone for this name in some year. One that never does means another zone.
    const defined = unlessBroken(readDefinition);
    return defined && !agreeInSomeYear(defined, windows, this.#horizon) ? defined : windows;
  }

  #guess(name: string): Zone | undefined {
    const zone = byStatedOffset(name);
    if (zone) this.guessed.push(name);
    return zone;
  }
}

function unlessBroken(find: () => Zone | undefined): Zone | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof UnreadableEvent) return undefined;
    throw error;
  }
}

function agreeInSomeYear(a: Zone, b: Zone, horizon: number): boolean {
  for (let year = FIRST_YEAR_COMPARED; year < new Date(horizon).getUTCFullYear(); year++) {
    const januaryAndJuly = [Date.UTC(year, 0, 15), Date.UTC(year, 6, 15)];
    if (januaryAndJuly.every((at) => offsetAt(at, a) === offsetAt(at, b))) return true;
  }
  return false;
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
  if (after === undefined || before === undefined)
    throw new UnreadableEvent('the definition of its time zone has no proper offset');
  const start = { ...parseTime(part.text('DTSTART') ?? '19700101T000000'), zone: fixedZone(before) };
  const readings = [
    start.reading,
    // Outlook starts its rules in 1601, and nothing before 1970 matters.
    ...part.all('RRULE').flatMap(({ value }) => new Recurrence(value, start).between(0, horizon)),
    ...part.all('RDATE').flatMap(({ value }) => value.split(',').map((date) => parseTime(date).reading)),
  ];
  return readings.map((reading) => ({ minute: reading / MINUTE - before, before, after }));
}
