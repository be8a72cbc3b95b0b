// Turns what a reader found into entries, and accounts for all that it cannot use.

import type { Listing } from '../core/callers/contact-book.js';
import { uniqueGroups } from '../core/callers/contact-book.js';
import { type Region, readNumber } from '../core/callers/numbers.js';
import { InputError } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';

// Merging may still bring a file with duplicates under the limit of a phone.
const MAX_ENTRIES = 2 * LIMITS.contacts;
const MAX_SKIPPED = LIMITS.contacts;

export interface Skipped {
  line: number;
  value: string;
  reason: string;
}

/** One card or row, as it stands in the file. */
export interface RawEntry {
  line: number;
  name: string;
  numbers: { line: number; value: string }[];
  groups: string[];
}

export interface FileContents {
  entries: Listing[];
  withoutNumber: number;
  skipped: Skipped[];
}

const oneLine = (text: string): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize('NFC');

export class Collector {
  readonly contents: FileContents = { entries: [], withoutNumber: 0, skipped: [] };
  readonly #region: Region | null;
  #numbers = 0;

  constructor(region: Region | null) {
    this.#region = region;
  }

  add(entry: RawEntry): void {
    const found = entry.numbers.flatMap(({ line, value }) =>
      splitNumbers(value).map((each) => ({ line, value: each })),
    );
    if (found.length === 0) this.contents.withoutNumber++;
    const numbers = new Set<string>();
    for (const { line, value } of found) {
      const number = this.#read(value);
      if (typeof number !== 'string') this.skip(line, value, number.reason);
      else if (numbers.size < LIMITS.contactNumbers) numbers.add(number);
      else this.skip(line, value, `A contact holds at most ${LIMITS.contactNumbers} numbers.`);
    }
    if (numbers.size === 0) return;

    this.contents.entries.push({ name: this.#name(entry), numbers: [...numbers], groups: this.#groups(entry) });
    this.#numbers += numbers.size;
    if (this.contents.entries.length > MAX_ENTRIES || this.#numbers > LIMITS.bookNumbers) {
      throw new InputError(
        `The file is too long: a phone holds at most ${LIMITS.contacts} contacts with ${LIMITS.bookNumbers} numbers in all.`,
      );
    }
  }

  skip(line: number, value: string, reason: string): void {
    const { skipped } = this.contents;
    if (skipped.push({ line, value: value.slice(0, LIMITS.callerIdLength), reason }) <= MAX_SKIPPED) return;
    throw new InputError(
      `Over ${MAX_SKIPPED} values cannot be read. The first is on line ${skipped[0]?.line}: ${skipped[0]?.reason}`,
    );
  }

  /** Reports a value that was passed over, if it would have been a whole number. */
  skipIfNumber(line: number, value: string, reason: string): void {
    if (typeof this.#read(value) === 'string') this.skip(line, value, reason);
  }

  #read(value: string): ReturnType<typeof readNumber> {
    if (value.length > LIMITS.callerIdLength) return { reason: 'This is too long to be a phone number.' };
    if (/^[^:]*[a-z][^:]*@/i.test(value))
      return { reason: 'This looks like an email address. Start a SIP address with sip:.' };
    // Spreadsheets guard a number with ' or ="…", and give it a decimal point if they do not.
    return readNumber(value.replace(/^'|^="|"$/g, '').replace(/(?<=^\+?\d{7,})\.0+$/, ''), this.#region);
  }

  #name({ line, name }: RawEntry): string | null {
    const whole = oneLine(name);
    if (whole.length <= LIMITS.nameLength) return whole || null;
    this.skip(line, whole, `The name was cut to ${LIMITS.nameLength} characters. The contact was imported.`);
    return whole
      .slice(0, LIMITS.nameLength)
      .replace(/\p{Cs}$/u, '')
      .trim();
  }

  #groups({ line, groups }: RawEntry): string[] {
    // Google marks its own labels with a star, and puts everyone in "myContacts".
    const names = groups.map((group) =>
      oneLine(group)
        .replace(/^\* /, '')
        .replace(/^starred( in android)?$/i, 'starred'),
    );
    return uniqueGroups(names.filter((name) => !/^my ?contacts$/i.test(name))).filter((name, index) => {
      // One place stays free for the group that an import adds to all.
      if (name.length <= LIMITS.groupLength && index < LIMITS.contactGroups - 1) return true;
      this.skip(line, name, 'The group has too long a name, or is one too many. The contact was imported without it.');
      return false;
    });
  }
}

/** People put several numbers in one cell. The same signs also stand inside a number, so each part must be a whole one. */
function splitNumbers(cell: string): string[] {
  return cell
    .split(/:::|\n/)
    .flatMap((value) => {
      const parts = value.split(/[,;/|]| or /i);
      return parts.every((part) => part.replace(/\D/g, '').length >= 7 && !/[=#]/.test(part)) ? parts : [value];
    })
    .map((value) => value.trim())
    .filter(Boolean);
}
