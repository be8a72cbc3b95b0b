// Callers as people type them, and what they really get.
import { showTime } from '../model/time.js';
import type { Contact, Decision, Span } from '../model/types.js';
import { describeOutcome, describeWhy } from '../words/calls.js';
import { inWords, quoted } from '../words/lists.js';
import { get, getList, send } from './client.js';
import { labelOf } from './contacts.js';
import type { Owner } from './owner.js';

const MOST_NAMESAKES = 50;

export interface FoundCaller {
  label: string;
  numbers: [string, ...string[]];
}

/** The API would take a name for the caller ID of a stranger, so a name is looked up here, or refused. */
export async function findCaller({ path }: Owner, typed: string): Promise<FoundCaller> {
  const text = typed.trim();
  const asTyped: FoundCaller = { label: text, numbers: [text] };
  if (!/\p{L}/u.test(text) || /@|^(sips?|tel):/i.test(text)) return asTyped;

  const { items } = await getList<Contact>(`${path}/contacts`, MOST_NAMESAKES, { q: text });
  const named = items.filter(({ name }) => name !== null);
  const exact = named.filter(({ name }) => name?.toLowerCase() === text.toLowerCase());
  if (exact.length === 0 && /^(anonymous|hidden|withheld)( number)?$/i.test(text))
    return { label: 'a hidden number', numbers: ['anonymous'] };
  const found = exact.length > 0 ? exact : named;
  const [contact] = found;
  // A number may have letters in it, as in 202 555 0143 x12.
  if (!contact && /^[+(\d]/.test(text)) return asTyped;
  if (!contact) throw new Error(`No contact is called ${quoted(text)}. Check the name, or give a number.`);
  if (found.length > 1)
    throw new Error(`That could be ${inWords(found.map(labelOf))}. Give the whole name, or a number.`);

  const [first, ...others] = contact.numbers.filter((number) => !number.endsWith('*'));
  if (!first) throw new Error(`${quoted(labelOf(contact))} has only a range of numbers. Give one of them.`);
  return { label: `${labelOf(contact)} (${first})`, numbers: [first, ...others] };
}

/** Says that a caller is blocked or unblocked, unless a call in the week ahead would still go the other way. Then it says when, and why. */
export async function checkBlock(owner: Owner, from: string, wantsBlock: boolean): Promise<string> {
  const { path, zone } = owner;
  const { spans } = await get<{ spans: Span[] }>(`${path}/forecast?${new URLSearchParams({ from })}`);
  const other = spans.find(({ action }) => (action === 'reject') !== wantsBlock);
  if (!other) return `${wantsBlock ? 'Blocked' : 'Unblocked'} ${from}`;

  const { body } = await send<Decision>({ method: 'POST', path: `${path}/preview`, body: { from, at: other.start } });
  const when = other === spans[0] ? 'now' : `on ${showTime(other.start, zone)}`;
  const outcome = `a call from ${from} ${when} would still get ${quoted(describeOutcome(body.announcement))}`;
  return `Saved, but ${outcome}. ${describeWhy(body).slice(0, -1)}`;
}
