// Turns what a reader found into entries, and accounts for all that it cannot use.

import type { Entry } from '../core/callers/contact.js';
import { isDotPath, NO_DOT_PATHS, uniqueGroups } from '../core/callers/contact.js';
import { InputError } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';
import { looksLikeRange, readEntryNumber } from '../core/numbers/entries.js';
import type { UnreadableNumber } from '../core/numbers/numbers.js';
import type { Home } from '../core/numbers/regions.js';
import { withoutThousands } from '../core/numbers/spreadsheet.js';

// Merging may still bring a file with duplicates under the limit of a phone.
const MAX_ENTRIES = 2 * LIMITS.contacts;
const MAX_SKIPPED = LIMITS.contacts;
const ONLY_EXACTLY = 'It is a short code, which matches only exactly. To match numbers that start so, end it with *.';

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
  entries: Entry[];
  withoutNumber: number;
  skipped: Skipped[];
  /** What was left out on purpose. */
  notes: string[];
  /** How many values stood where a number belongs, and were none. */
  unreadable: number;
  /** The first sign that the file was cut off, or holds a server's error. */
  broken?: string;
}

export interface ReadOptions {
  home: Home;
  encoding?: string;
  /** The file is a list of numbers, whose names must not make contacts of them. */
  nameless?: boolean;
}

const oneLine = (text: string): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize('NFC');

export const unguarded = (cell: string): string => cell.replace(/^'|^="|"$/g, '');

/** Whether a number that has been read is more than a short code. */
export const isWholeNumber = (number: string): boolean => /^\+|@/.test(number);

export class Collector {
  readonly contents: FileContents = { entries: [], withoutNumber: 0, skipped: [], notes: [], unreadable: 0 };
  readonly options: ReadOptions;
  #numbers = 0;

  constructor(options: ReadOptions) {
    this.options = options;
  }

  /** Gives the numbers that it could read. */
  add(entry: RawEntry): string[] {
    const found = entry.numbers.flatMap(({ line, value }) =>
      splitNumbers(value).map((each) => ({ line, value: each })),
    );
    if (found.length === 0) this.contents.withoutNumber++;
    const numbers = new Map<string, number>();
    const isPerson = !this.options.nameless && oneLine(entry.name) !== '' && found.length <= LIMITS.contactNumbers;
    for (const { line, value } of found) {
      const number = this.#read(value, isPerson);
      if (typeof number === 'string') numbers.set(number, line);
      else {
        this.contents.unreadable++;
        this.skip(line, value, number.reason);
      }
    }
    if (numbers.size === 0) return [];

    const [name, groups] = [this.#name(entry, numbers.size), this.#groups(entry)];
    if (name === null)
      for (const [number, line] of numbers) if (/^\d+$/.test(number)) this.#remark(line, number, ONLY_EXACTLY);
    const all = [...numbers.keys()];
    for (let start = 0; start < all.length; start += LIMITS.contactNumbers)
      this.contents.entries.push({ name, numbers: all.slice(start, start + LIMITS.contactNumbers), groups });
    this.#numbers += numbers.size;
    if (this.contents.entries.length > MAX_ENTRIES || this.#numbers > LIMITS.bookNumbers) {
      throw new InputError(
        `The file is too long: a phone holds at most ${LIMITS.contacts} contacts with ${LIMITS.bookNumbers} numbers in all.`,
      );
    }
    return all;
  }

  /** Reports a value that was left out. */
  skip(line: number, value: string, reason: string): void {
    this.#report(line, value, `Not imported. ${reason}`);
  }

  /** Reports a value that was imported, but may not do what was meant. */
  #remark(line: number, value: string, reason: string): void {
    this.#report(line, value, `Imported. ${reason}`);
  }

  #report(line: number, value: string, reason: string): void {
    const { skipped } = this.contents;
    if (skipped.push({ line, value: value.slice(0, LIMITS.callerIdLength), reason }) <= MAX_SKIPPED) return;
    throw new InputError(
      `Over ${MAX_SKIPPED} values cannot be read. The first is on line ${skipped[0]?.line}: ${skipped[0]?.reason}`,
    );
  }

  note(text: string): void {
    if (!this.contents.notes.includes(text)) this.contents.notes.push(text);
  }

  markBroken(line: number, sign: string): void {
    this.contents.broken ??= `Line ${line}: ${sign}`;
  }

  /** Whether it is a number, a range or an address that could be called from outside. */
  isWhole(value: string): boolean {
    const number = this.#read(value);
    return typeof number === 'string' && isWholeNumber(number);
  }

  /** Reports a value that was passed over, if it would have been a whole number. */
  skipIfNumber(line: number, value: string, reason: string): void {
    if (typeof this.#read(value) === 'string') this.skip(line, value, reason);
  }

  #read(value: string, hasName = false): string | UnreadableNumber {
    if (value.length > LIMITS.callerIdLength) return { reason: 'This is too long to be a phone number.' };
    if (/^[^:]*[a-z][^:]*@/i.test(value))
      return { reason: 'This looks like an email address. Start a SIP address with sip:.' };
    // Spreadsheets guard a number with ' or ="…", and give it a decimal point or commas if they do not.
    return readEntryNumber(
      withoutThousands(unguarded(value).replace(/(?<=^\+?[\d,]{7,})\.0+$/, '')),
      this.options.home,
      hasName,
    );
  }

  #name({ line, name }: RawEntry, numbers: number): string | null {
    const whole = this.options.nameless ? '' : oneLine(name);
    if (whole && numbers > LIMITS.contactNumbers) {
      this.#remark(
        line,
        whole,
        `With over ${LIMITS.contactNumbers} numbers this is a list, not a person. All were kept, without the name.`,
      );
      return null;
    }
    if (whole.length <= LIMITS.nameLength) return whole || null;
    this.#remark(line, whole, `The name was cut to ${LIMITS.nameLength} characters.`);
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
      const fault = faultOfGroup(name, index);
      if (fault) this.skip(line, name, `${fault} The contact was kept, without this group.`);
      return !fault;
    });
  }
}

function faultOfGroup(name: string, index: number): string | undefined {
  if (isDotPath(name)) return NO_DOT_PATHS;
  // One place stays free for the group that an import adds to all.
  const hasRoom = name.length <= LIMITS.groupLength && index < LIMITS.contactGroups - 1;
  return hasRoom ? undefined : 'The group has too long a name, or is one too many.';
}

/** People put several numbers in one cell. The same signs also stand inside a number, so each part must be a whole one. */
export function splitNumbers(cell: string): string[] {
  const digits = (part: string): number => part.replace(/\D/g, '').length;
  const isRange = (part: string): boolean => /^\s*[+0]/.test(part) && digits(part) >= 3 && looksLikeRange(part);
  return cell
    .split(/:::|\n/)
    .flatMap((value) => {
      const parts = value.split(/[,;/|]| or /i);
      return parts.every((part) => isRange(part) || (digits(part) >= 7 && !/[=#]/.test(part))) ? parts : [value];
    })
    .flatMap((value) => {
      const parts = value.trim().split(/\s+/);
      return parts.every((part) => isRange(part) || digits(part) >= 9) ? parts : [value.trim()];
    })
    .filter(Boolean);
}
