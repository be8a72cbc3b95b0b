import { InputError, items } from '../input/errors.js';
import type { ContactInput } from '../input/schemas.js';
import type { NumberList, NumberReader } from '../numbers/number-reader.js';

export interface Contact {
  id: string;
  name: string | null;
  /** Whole numbers, and ranges such as +33162*. */
  numbers: string[];
  groups: string[];
}

export type Entry = Omit<Contact, 'id'>;

/** Groups and names are compared in this form, and so without regard to case. */
export const fold = (text: string): string => text.normalize('NFC').trim().toLowerCase();

/**
 * A group's name is part of its URL, where browsers and proxies resolve dots. DELETE …/groups/.. would delete the phone,
 * and so would …/groups/..%2F behind nginx.
 */
export const isDotPath = (group: string): boolean => /(^|\/)\.\.?(\/|$)/.test(group.trim());

export const NO_DOT_PATHS = 'A group cannot be named "." or "..", or have either beside a slash.';

export function checkGroupName(group: string): void {
  if (isDotPath(group)) throw new InputError(`${NO_DOT_PATHS} Choose another name.`);
}

export function uniqueGroups(groups: string[]): string[] {
  const spellings = new Map<string, string>();
  for (const group of groups) if (!spellings.has(fold(group))) spellings.set(fold(group), group.trim());
  spellings.delete('');
  return [...spellings.values()];
}

export function numberListOf({ name, numbers }: ContactInput): NumberList {
  return { field: 'numbers', kind: name?.trim() ? 'namedEntry' : 'namelessEntry', texts: numbers };
}

export function readContact(id: string, input: ContactInput, reader: NumberReader): Contact {
  items('groups', input.groups, checkGroupName);
  return {
    id,
    name: input.name?.trim() || null,
    numbers: [...new Set(reader.read(numberListOf(input)))],
    groups: uniqueGroups(input.groups ?? []),
  };
}
