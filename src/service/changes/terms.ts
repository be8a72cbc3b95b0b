import { isSame } from '../../core/input/json.js';
import { noSuch, Refusal, staleRevision } from '../errors.js';

/** The terms on which a client asks for a change. */
export interface Terms {
  /** Whether If-Match names this revision. Absent if the request has no such header. */
  ifMatch?: (revision: number) => boolean;
  /** Whether If-None-Match names this revision. Only a request that creates or deletes is held to it. */
  ifNoneMatch?: (revision: number) => boolean;
  /** The request deletes the phone or one of its rules. */
  isDelete?: boolean;
  /** The request came with a phone's own key. */
  hasPhoneKey?: boolean;
  /** The change is only tried. Nothing is stored. */
  isDryRun?: boolean;
  /** Stops a dry run once the client has left. */
  signal?: AbortSignal;
}

/** Refuses a change that does not fit the stored phone. */
export function checkExisting({ ifMatch, ifNoneMatch, isDelete }: Terms, revision: number, mayCreate = false): void {
  if (ifMatch && !ifMatch(revision)) staleRevision(revision);
  if (!ifNoneMatch?.(revision)) return;
  if (mayCreate)
    throw new Refusal('changed-meanwhile', 'It exists already. Drop If-None-Match to replace its settings.');
  if (isDelete) throw new Refusal('changed-meanwhile', 'If-None-Match fits what is stored. Drop it to delete.');
}

/** Refuses a change of a phone that does not exist, unless the change may create it. */
export function checkMissing({ ifMatch, hasPhoneKey }: Terms, storedId: string, mayCreate: boolean): void {
  // On another replica, a phone's key may outlive the phone for a moment. It must not make the phone anew.
  if (!mayCreate || hasPhoneKey) noSuch(storedId);
  if (ifMatch) throw new Refusal('changed-meanwhile', 'It does not exist. Drop If-Match to create it.');
}

export function checkPolicyRights({ hasPhoneKey }: Terms, before: readonly string[], after: readonly string[]): void {
  if (!hasPhoneKey || isSame(before, after)) return;
  const advice = 'Leave it out, or send it back unchanged.';
  throw new Refusal('forbidden', `Only an admin may change a phone's "policies". ${advice}`);
}
