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
  return {
    id,
    name: input.name?.trim() || null,
    numbers: [...new Set(reader.read(numberListOf(input)))],
    groups: uniqueGroups(input.groups ?? []),
  };
}
