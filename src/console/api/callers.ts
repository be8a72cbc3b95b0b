// Callers as people type them, and what they really get.
import { plainLetters } from '../model/ids.js';
import { showTime } from '../model/time.js';
import type { Contact, Decision, Span } from '../model/types.js';
import { describeOutcome, describeWhy } from '../words/calls.js';
import { inWords, quoted } from '../words/lists.js';
import { get, getList, hasStatus } from './client.js';
import { labelOf } from './contacts.js';
import { type Owner, pathOf } from './owner.js';
import { preview } from './preview.js';

const MOST_NAMESAKES = 200;

export interface FoundCaller {
  label: string;
  numbers: [string, ...string[]];
  /** The number is as the user typed it, and so may be only a part of one. */
  isAsTyped?: boolean;
}

/** The API would take a name for the caller ID of a stranger, so a name is looked up here, or refused. */
export async function findCaller(owner: Owner, typed: string): Promise<FoundCaller> {
  const text = typed.trim();
  const asTyped: FoundCaller = { label: text, numbers: [text], isAsTyped: true };
  if (!/\p{L}/u.test(text) || /@|^(sips?|tel):/i.test(text)) return asTyped;

  const named = await contactsCalled(owner, text);
  const exact = named.filter(({ name }) => name?.toLowerCase() === text.toLowerCase());
  if (exact.length === 0 && /^(anonymous|hidden|withheld)( number)?$/i.test(text))
    return { label: 'a hidden number', numbers: ['anonymous'] };
  const found = exact.length > 0 ? exact : named;
  const [contact] = found;
  // A number may have letters in it, as in 202 555 0143 x12.
  if (!contact && /^[+(\d]/.test(text)) return asTyped;
  if (!contact) throw new Error(`No contact called ${quoted(text)} was found. Check the name, or give a number.`);
  if (found.length > 1) {
    const who = inWords(found.map((each) => `${labelOf(each)} · ${each.numbers[0]}`));
    throw new Error(`That could be ${owner.local(who)}. Give more of the name, or a number.`);
  }

  const [first, ...others] = contact.numbers.filter((number) => !number.endsWith('*'));
  if (!first) throw new Error(`${quoted(labelOf(contact))} has only a range of numbers. Give one of them.`);
  return { label: `${labelOf(contact)} · ${owner.local(first)}`, numbers: [first, ...others] };
}

/** The service also finds Dad inside Trinidad, so only names whose words start as typed are kept. */
async function contactsCalled({ path, policies }: Owner, text: string): Promise<Contact[]> {
  const search = async (ownerPath: string): Promise<Contact[]> => {
    const { items } = await getList<Contact>(`${ownerPath}/contacts`, MOST_NAMESAKES, { named: 'true', q: text });
    return items.filter(
      ({ name }) => name && wordsOf(text).every((start) => wordsOf(name).some((word) => word.startsWith(start))),
    );
  };
  const own = await search(path);
  if (own.length > 0) return own;
  // A phone key may not read a policy's contacts.
  const shared = policies.map(({ id }) =>
    search(pathOf({ kind: 'policy', id })).catch((error) => {
      if (hasStatus(error, 403)) return [];
      throw error;
    }),
  );
  return (await Promise.all(shared)).flat();
}

const wordsOf = (text: string): string[] => plainLetters(text).match(/[\p{L}\p{N}]+/gu) ?? [];

/** Asks what a past call would get now. Calls that are alike share one request. */
export function triesAgainOn({ path }: Owner): (call: Decision) => Promise<Decision> {
  const asked = new Map<string, Promise<Decision>>();
  return ({ caller, to, verification }) => {
    // The name of a contact is the address book's, and not the one that came with the call.
    const body = {
      from: caller.anonymous ? null : caller.number,
      name: caller.contact ? null : caller.name,
      to,
      verification,
    };
    const key = JSON.stringify(body);
    const answer = asked.get(key) ?? preview(path, body);
    asked.set(key, answer);
    return answer;
  };
}

/** What a button on a call has done, and how a forecast shows that it has worked. */
export interface Aim {
  done: string;
  isMet(span: Span): boolean;
}

/** What to tell the user afterwards. If another rule wins in the week ahead, it says when and why. */
export async function checkAim({ path, zone }: Owner, from: string, { done, isMet }: Aim): Promise<string> {
  const { spans } = await get<{ spans: Span[] }>(`${path}/forecast?${new URLSearchParams({ from })}`);
  const other = spans.find((span) => !isMet(span));
  if (!other) return done;

  const decision = await preview(path, { from, at: other.start });
  const when = other === spans[0] ? 'now' : `on ${showTime(other.start, zone)}`;
  const outcome = `a call from ${from} ${when} would still get ${quoted(describeOutcome(decision.announcement))}`;
  return `Saved, but ${outcome}. ${describeWhy(decision).slice(0, -1)}`;
}
