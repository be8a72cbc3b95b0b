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
