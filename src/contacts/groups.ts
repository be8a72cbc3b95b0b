import { type Contact, fold, isDotPath } from '../core/callers/contact.js';
import { inTurns } from '../runtime/turns.js';

export interface GroupSummary {
  name: string;
  entries: number;
}

export const isInGroup = ({ groups }: Contact, group: string): boolean =>
  groups.some((each) => fold(each) === fold(group));

/** The first groups whose names in lower case follow `after`. A book can have millions, so only a few are held at once. */
export async function listGroups(
  lane: string,
  contacts: Iterable<Contact>,
  after: string,
  count: number,
): Promise<GroupSummary[]> {
  let found = new Map<string, GroupSummary>();
  let lastWanted: string | undefined;
  const first = (): [string, GroupSummary][] => [...found].sort(([a], [b]) => (a < b ? -1 : 1)).slice(0, count);

  await inTurns(lane, contacts, ({ groups }) => {
    for (const name of groups) {
      const folded = fold(name);
      if (folded <= after || (lastWanted !== undefined && folded > lastWanted)) continue;
      // An older release could store such a name. Whoever deleted it from this list would delete the phone.
      if (isDotPath(name)) continue;
      const known = found.get(folded) ?? { name, entries: 0 };
      // Of several spellings the one that sorts first is shown, so that every replica shows the same.
      if (name < known.name) known.name = name;
      known.entries++;
      found.set(folded, known);
    }
    if (found.size <= 2 * count) return;
    found = new Map(first());
    lastWanted = [...found.keys()].at(-1);
  });
  return first().map(([, group]) => group);
}

/**
 * The entries by their ids, once a group has been taken from all but those that `stays` chooses.
 * One that is left with no name and no group is gone.
 */
export async function withoutGroup(
  lane: string,
  contacts: Iterable<Contact>,
  group: string,
  stays: (contact: Contact) => boolean = () => false,
): Promise<Map<string, Contact>> {
  const kept = new Map<string, Contact>();
  await inTurns(lane, contacts, (contact) => {
    const groups = contact.groups.filter((each) => fold(each) !== fold(group));
    if (groups.length === contact.groups.length || stays(contact)) kept.set(contact.id, contact);
    else if (contact.name !== null || groups.length > 0) kept.set(contact.id, { ...contact, groups });
  });
  return kept;
}
