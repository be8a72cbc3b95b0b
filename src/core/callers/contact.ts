import type { ContactInput } from '../input/schemas.js';
import type { NumberReader } from '../numbers/number-reader.js';

export interface Contact {
  id: string;
  name: string | null;
  numbers: string[];
  groups: string[];
}

export type Entry = Omit<Contact, 'id'>;

/** Group names and contact names compare without regard to case. */
export const fold = (text: string): string => text.normalize('NFC').trim().toLowerCase();

export function uniqueGroups(groups: string[]): string[] {
  const spellings = new Map<string, string>();
  for (const group of groups) if (!spellings.has(fold(group))) spellings.set(fold(group), group.trim());
  spellings.delete('');
  return [...spellings.values()];
}

export function readContact(id: string, { name, numbers, groups = [] }: ContactInput, reader: NumberReader): Contact {
  return {
    id,
    name: name?.trim() || null,
    numbers: [...new Set(reader.read('numbers', numbers))],
    groups: uniqueGroups(groups),
  };
}
