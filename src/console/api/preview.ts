// Asks what a call would get, without recording it.
import { QUIET } from '../../core/input/quiet-names.js';
import type { Decision, Names } from '../model/types.js';
import { mention } from '../words/rules.js';
import { send } from './client.js';
import type { Owner } from './owner.js';

export const preview = async (path: string, body: object): Promise<Decision> =>
  (await send<Decision>({ method: 'POST', path: `${path}/preview`, body })).body;

/** What each number would get now. It only adds to what the page says, so a number with no answer is left out. */
export async function previewEach({ kind, path }: Owner, numbers: string[]): Promise<Decision[]> {
  if (kind !== 'phone') return [];
  const whole = numbers.filter((number) => !number.endsWith('*'));
  const results = await Promise.allSettled(whole.map((from) => preview(path, { from })));
  return results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
}

/** The names of the contacts among these numbers. A preview also knows a policy's contacts, and ranges. */
export async function readNames(owner: Owner, numbers: string[]): Promise<Names> {
  const callers = (await previewEach(owner, numbers)).map(({ caller }) => caller);
  return new Map(callers.flatMap(({ contact, number, name }) => (contact && number && name ? [[number, name]] : [])));
}

/** Goes on from "Saved …" if a rule rejects one of the numbers, since a name alone unblocks nobody. */
export async function caveatIfBlocked(owner: Owner, numbers: string[]): Promise<string> {
  for (const { caller, trace } of await previewEach(owner, numbers)) {
    const decider = trace.find(({ outcome }) => outcome === 'answered');
    if (decider?.strategy !== 'reject' || decider.name === QUIET) continue;
    const way = decider.policy ? 'an admin has to change that rule' : 'press Unblock on its call, or edit that rule';
    return `, but ${mention(decider.name, decider.policy)} still blocks ${caller.number}. To let it through, ${way}`;
  }
  return '';
}
