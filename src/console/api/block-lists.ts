// A block list is a group of numbers with no name, and a rule that rejects that group.
import {
  blocksGroup,
  findGroupBlock,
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
import { removeGroup } from './contacts.js';
import type { Owner } from './owner.js';

const BYTES_LOOKED_AT = 65_536;
/** More entries with a name than this are a list that was imported with its names. */
const MOST_PEOPLE_BY_HAND = 100;

/** Each list has a group of its own. The first word keeps a file such as family.txt from blocking the family. */
export const groupFor = ({ name }: File): string =>
  `blocked ${name
    .replace(/\.\w*$/, '')
    .trim()
    .slice(0, 60)}`.trim();

export const rulesOfList = ({ view, policies }: Owner, group: string): Rule[] =>
  inOrder(view.strategies, policies).flatMap(({ rule }) => (blocksGroup(rule, group) ? rule : []));

/** One whose rule has been removed is still a list. */
export const isBlockList = (owner: Owner, group: string): boolean =>
  /^blocked( |$)/i.test(group) || rulesOfList(owner, group).length > 0;

/** Whether a file has words outside its comments, as an address book does. */
export async function mayHoldNames(file: File): Promise<boolean> {
  const start = await file.slice(0, BYTES_LOOKED_AT).text();
  return /\p{L}/u.test(start.replace(/(^|\s)(#|\/\/).*/g, ''));
}

/** The entries of a list that no import has put there. An import gives no name, and an id that ends in a hash. */
export async function readAddedByHand({ path }: Owner, group: string): Promise<Contact[]> {
  const { items } = await getList<Contact>(`${path}/contacts`, Infinity, { group });
  const people = items.filter(({ name }) => name !== null);
  const typed = items.filter(({ id, name }) => name === null && !/^(?!contact-).*-[\da-f]{8}$/.test(id));
  return people.length > MOST_PEOPLE_BY_HAND ? typed : [...people, ...typed];
}

/** Blocks entries by their numbers, before a renewal takes them out of their list. */
export async function keepBlocked(owner: Owner, entries: Contact[]): Promise<void> {
  await changeRules(
    owner,
    'Kept the numbers that were blocked by hand',
    withBlockedEntries(owner.view.strategies, entries),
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
  if (rules !== owner.view.strategies) await changeRules(owner, `Unblocked the list ${quoted(group)}`, rules);
  await removeGroup(owner, group);
}
