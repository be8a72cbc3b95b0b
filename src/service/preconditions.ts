// If-Match and If-None-Match for contacts and calendars, whose ETags are made from their content.
import { Refusal } from './errors.js';

/** What a request expects of the thing that it changes. Each is absent if the request has no such header. */
export interface Preconditions {
  /** Whether If-Match names this tag. */
  ifMatch?: (tag: string) => boolean;
  /** Whether If-None-Match names this tag. */
  ifNoneMatch?: (tag: string) => boolean;
}

export type Tagged = 'contact' | 'calendar';

/** `tag` is undefined if there is no such thing yet. */
export function checkPreconditions(
  kind: Tagged,
  tag: string | undefined,
  { ifMatch, ifNoneMatch }: Preconditions,
): void {
  if (tag === undefined) {
    if (ifMatch) throw new Refusal('changed-meanwhile', `This ${kind} does not exist. Drop If-Match to create it.`);
    return;
  }
  if (ifMatch && !ifMatch(tag)) staleTag(kind);
  if (ifNoneMatch?.(tag))
    throw new Refusal('changed-meanwhile', `This ${kind} exists. Drop If-None-Match to replace or delete it.`);
}

export function staleTag(kind: Tagged): never {
  throw new Refusal('changed-meanwhile', `This ${kind} has changed. Read it again, and send its ETag in If-Match.`);
}
