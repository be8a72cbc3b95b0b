// What each mode of an import changes in a book.
import { isInGroup, withoutGroup } from '../../contacts/groups.js';
import { merge, whetherInFile } from '../../contacts/merge.js';
import type { Entry } from '../../core/callers/contact.js';
import { ContactBook } from '../../core/callers/contact-book.js';
import { inTurns } from '../../runtime/turns.js';
import type { BookChange } from '../../store/contacts.js';
import { changeTo, checkRoom } from './address-books.js';

export interface ImportMode {
  mode?: 'merge' | 'replace' | 'replace-group';
  group?: string;
}

interface ImportPlan extends BookChange {
  /** How many entries were in the book or the group, and will no longer be. */
  removed: number;
}

export async function planImport(
  lane: string,
  book: ContactBook,
  entries: Entry[],
  { mode, group }: ImportMode,
): Promise<ImportPlan> {
  if (mode === 'replace') return planReplacement(lane, book, entries);
  if (mode === 'replace-group' && group) return planRenewal(lane, book, entries, group);
  const put = await merge(lane, book, entries);
  checkRoom(book, put);
  return { put, removed: 0 };
}

async function planReplacement(lane: string, book: ContactBook, entries: Entry[]): Promise<ImportPlan> {
  const { put } = await planImport(lane, new ContactBook(), entries, { mode: 'merge' });
  const isInFile = await whetherInFile(lane, entries);
  let removed = 0;
  await inTurns(lane, book.all(), (contact) => {
    if (!isInFile(contact)) removed++;
  });
  return { clear: true, put, removed };
}

/** Takes the group from the entries that the file no longer has, and merges. What stays as it was is not written again. */
async function planRenewal(lane: string, book: ContactBook, entries: Entry[], group: string): Promise<ImportPlan> {
  const isInFile = await whetherInFile(lane, entries);
  const leaving = new Set<string>();
  await inTurns(lane, book.all(), (contact) => {
    if (isInGroup(contact, group) && !isInFile(contact)) leaving.add(contact.id);
  });

  const wanted = await withoutGroup(lane, book.all(), group, ({ id }) => !leaving.has(id));
  const merged = await merge(lane, { get: (id) => wanted.get(id), all: () => wanted.values() }, entries);
  await inTurns(lane, merged, (contact) => wanted.set(contact.id, contact));
  const { put, remove } = await changeTo(lane, book, wanted);
  checkRoom(book, put, remove);
  return { put, remove, removed: leaving.size };
}
