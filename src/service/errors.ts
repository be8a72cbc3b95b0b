import { quote } from '../core/input/errors.js';
import { idOf, isPolicyRow } from '../store/policies.js';

/** A request that is in order, but does not fit what is stored. */
export class Refusal extends Error {
  override name = 'Refusal';
  readonly kind: 'not-found' | 'conflict' | 'changed-meanwhile' | 'forbidden' | 'busy';

  constructor(kind: Refusal['kind'], message: string) {
    super(message);
    this.kind = kind;
  }
}

/** Takes the stored id of a phone or a policy. */
export function noSuch(storedId: string): never {
  const [kind, kinds] = isPolicyRow(storedId) ? ['policy', 'policies'] : ['phone', 'phones'];
  const id = idOf(storedId);
  throw new Refusal('not-found', `There is no ${kind} ${quote(id)}. Create it with PUT /v1/${kinds}/${id}.`);
}

export function inUse(phones: string[]): never {
  const some = phones.map(quote).join(', ');
  throw new Refusal(
    'conflict',
    `Phones still include this policy, such as ${some}. Take it out of their "policies" first.`,
  );
}

export function noSuchRule(name: string): never {
  throw new Refusal(
    'not-found',
    `There is no rule ${quote(name)}. Add it with PUT, or read the stack to see its names.`,
  );
}

export function noSuchContact(id: string): never {
  throw new Refusal('not-found', `There is no contact ${quote(id)}. List the contacts to see their ids.`);
}

export function noSuchGroup(name: string): never {
  throw new Refusal('not-found', `No entry is in the group ${quote(name)}. List the groups to see their names.`);
}

export function noSuchCall(callId: string): never {
  const advice = 'Send the "callId" that the call was advertised with, or the id of its decision if it had none.';
  throw new Refusal('not-found', `History has no call ${quote(callId)}. ${advice}`);
}

export function noSuchKey(id: string): never {
  throw new Refusal('not-found', `There is no key ${quote(id)}. GET /v1/keys lists their ids.`);
}

export function keyTaken(id: string): never {
  throw new Refusal('conflict', `There is a key ${quote(id)} already. Revoke it, or choose another id.`);
}

export function staleRevision(revision: number): never {
  throw new Refusal(
    'changed-meanwhile',
    `It is now at revision ${revision}. Read it again, and send its ETag in If-Match.`,
  );
}

export function noSuchCalendar(name: string): never {
  throw new Refusal(
    'not-found',
    `There is no calendar ${quote(name)}. Add it with PUT, or list the calendars to see their names.`,
  );
}

export function calendarInUse(rule: string): never {
  throw new Refusal('conflict', `The rule ${quote(rule)} follows this calendar. Change or delete that rule first.`);
}

export function notAFeed(): never {
  throw new Refusal(
    'conflict',
    'This calendar is an uploaded file, so there is nothing to fetch. PUT a newer file instead.',
  );
}
