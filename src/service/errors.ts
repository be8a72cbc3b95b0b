import { quote } from '../core/input/errors.js';

/** A request that is in order, but does not fit what is stored. */
export class Refusal extends Error {
  override name = 'Refusal';
  readonly kind: 'not-found' | 'conflict' | 'changed-meanwhile';

  constructor(kind: Refusal['kind'], message: string) {
    super(message);
    this.kind = kind;
  }
}

export function noSuchPhone(id: string): never {
  throw new Refusal('not-found', `There is no phone ${quote(id)}. Create it with PUT /v1/phones/${id}.`);
}

export function noSuchRule(name: string): never {
  throw new Refusal(
    'not-found',
    `There is no rule ${quote(name)}. Add it with PUT, or read the stack to see its names.`,
  );
}

export function noSuchContact(id: string): never {
  throw new Refusal('not-found', `There is no contact ${quote(id)}. List the phone's contacts to see their ids.`);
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
