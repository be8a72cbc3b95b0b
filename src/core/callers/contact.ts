import type { ContactInput } from '../input/schemas.js';
import { readList } from '../numbers/lists.js';
import type { Home } from '../numbers/regions.js';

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

export function readContact(id: string, { name, numbers, groups = [] }: ContactInput, home: Home): Contact {
  return {
    id,
    name: name?.trim() || null,
    numbers: [...new Set(readList('numbers', numbers, home))],
    groups: uniqueGroups(groups),
  };
}
