// A block list is a group of numbers with no name, and a rule that rejects that group.
import {
  blocksCallers,
  blocksGroup,
  findGroupBlock,
  mayFit,
  withBlockedEntries,
  withBlockedGroup,
  withoutBlockedGroup,
} from '../model/blocking.js';
import { inOrder, rulesAbove } from '../model/order.js';
import { isSwitchedOn } from '../model/rules.js';
import type { Contact, Rule, View } from '../model/types.js';
import { quoted } from '../words/lists.js';
import { mentionAll } from '../words/rules.js';
import { changeRules } from './changes.js';
import { get, getList } from './client.js';
import { type Group, readGroups, removeGroup } from './contacts.js';
import type { Owner } from './owner.js';

const BYTES_LOOKED_AT = 65_536;
const LONGEST_STEM = 60;
const MOST_NAMED_IN_A_LIST = 1_000;

/** Each list has a group of its own. The first word keeps a file such as family.txt from blocking the family. */
export function groupFor({ name }: File): string {
  const stem = name.replace(/\.\w*$/, '').trim();
  return `blocked ${stem.slice(0, LONGEST_STEM)}`.trim();
}

export const rulesOfList = ({ view, policies }: Owner, group: string): Rule[] =>
  inOrder(view.strategies, policies).flatMap(({ rule }) => (blocksGroup(rule, group) ? rule : []));

async function isBlockList(owner: Owner, { name, entries }: Group): Promise<boolean> {
  // One whose rule has been removed is still a list.
  if (/^blocked( |$)/i.test(name)) return true;
  if (!rulesOfList(owner, name).some(blocksCallers)) return false;
  // A rule may reject a group of people too. In a list, most entries have no name.
  const named = await getList<Contact>(`${owner.path}/contacts`, MOST_NAMED_IN_A_LIST, { group: name, named: 'true' });
  return !named.hasMore && named.items.length < entries / 2;
}

/** The groups of people, and apart from them the block lists. */
export async function readGroupsAndLists(owner: Owner): Promise<{ groups: Group[]; lists: Group[] }> {
  const { items } = await readGroups(owner.path);
  const isList = await Promise.all(items.map((group) => isBlockList(owner, group)));
  return { groups: items.filter((_, index) => !isList[index]), lists: items.filter((_, index) => isList[index]) };
}

/** Whether a file has words outside its comments and headings, as an address book does. */
export async function mayHoldNames(file: File): Promise<boolean> {
  const start = await file.slice(0, BYTES_LOOKED_AT).text();
  const text = start.replace(/(^|\s)(#|\/\/).*/g, '').trim();
  const [firstLine = ''] = text.split(/[\r\n]/, 1);
  // Headings such as "Phone 1" hold no number or SIP address.
  const isHeading = !/\d\d|@/.test(firstLine);
  return /\p{L}/u.test(isHeading ? text.slice(firstLine.length) : text);
}

/** The entries of a list that this page has not imported. It would give them no name, and an id that ends in a hash. */
export async function readAddedByHand({ path }: Owner, group: string): Promise<Contact[]> {
  const { items } = await getList<Contact>(`${path}/contacts`, Infinity, { group });
  return items.filter(({ id, name }) => name !== null || !/^(?!contact-).*-[\da-f]{8}$/.test(id));
}

/** Blocks by their numbers the entries that a renewal has taken out of a list, as far as that list blocked them. */
export async function keepBlocked(owner: Owner, group: string, entries: Contact[]): Promise<void> {
  const fresh = { ...owner, view: await get<View>(owner.path) };
  const blockers = rulesOfList(fresh, group).filter((rule) => blocksCallers(rule) && isSwitchedOn(rule));
  const wasBlocked = (number: string): boolean => blockers.some((rule) => mayFit(rule, number));
  const numbers = entries.flatMap((entry) => entry.numbers).filter(wasBlocked);
  await changeRules(
    fresh,
    'Kept the numbers that were blocked by hand',
    withBlockedEntries(fresh.view.strategies, numbers),
  );
}

/** Importing only fills the group. It takes a rule to block it. */
export async function blockGroup(owner: Owner, group: string): Promise<void> {
  // A large import takes a while, in which the rules may have changed.
  const view = await get<View>(owner.path);
  // A rule that the user has switched off or narrowed is left as it is.
  const hasRule = rulesOfList({ ...owner, view }, group).length > 0;
  if (hasRule) return owner.report(`Renewed the list ${quoted(group)}`);
  const rules = withBlockedGroup(view.strategies, group);
  const above = rulesAbove(findGroupBlock(rules, group), inOrder(rules, owner.policies));
  const rivals = above.filter(({ rule }) => isSwitchedOn(rule) && rule.strategy !== 'reject');
  const caveat = rivals.length > 0 ? `, but it gives way to ${mentionAll(rivals)}` : '';
  await changeRules({ ...owner, view }, `Blocked the list ${quoted(group)}${caveat}`, rules);
}

export async function removeList(owner: Owner, group: string): Promise<void> {
  const rules = withoutBlockedGroup(owner.view.strategies, group);
  await changeRules(owner, `Unblocked the list ${quoted(group)}`, rules);
  await removeGroup(owner, group);
}
