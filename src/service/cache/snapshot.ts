import type { Phone } from '../../core/phone.js';
import type { Policy } from '../../core/policy.js';
import type { ExpectedStamps } from '../../store/lookups.js';
import type { CachedBook } from './cached-book.js';
import type { StoredCalendars } from './stored-calendars.js';

/** One stored version of a phone or a policy. It is shared and never changes: a newer version replaces it whole. */
export interface Snapshot<T extends Phone | Policy = Phone | Policy> {
  /** A phone's id, or a policy's id after a ~. */
  readonly storedId: string;
  /** Its row's number. A phone that is deleted and made again has the same stored id and a new uid. */
  readonly uid: number;
  /** Names this version of the settings, the stack and the calendars. Every change gives a new stamp. */
  readonly stamp: string;
  /** For reading and deciding only. An edit works on a copy. */
  readonly ruleset: T;
  /** The length of its stored JSON, which is a measure of what it costs to work with. */
  readonly stateLength: number;
  readonly calendars: StoredCalendars;
  /** The book is kept apart and handed on to the next snapshot, so that a toggle does not reload 50,000 contacts. */
  readonly book: CachedBook;
  /** A phone holds its policies' entries rather than their snapshots, so a change of a policy rebuilds no phone. */
  readonly policies: readonly CacheEntry<Policy>[];
}

/** The place in the cache where the latest snapshot of one phone or policy is found. */
export interface CacheEntry<T extends Phone | Policy = Phone | Policy> {
  snapshot: Snapshot<T>;
}

/** A snapshot, followed by the latest snapshots of its policies. */
export function withPolicies(snapshot: Snapshot): Snapshot[] {
  return [snapshot, ...snapshot.policies.map((entry) => entry.snapshot)];
}

export function totalStateLength({ stateLength, policies }: Pick<Snapshot, 'stateLength' | 'policies'>): number {
  return policies.reduce((sum, entry) => sum + entry.snapshot.stateLength, stateLength);
}

/** What the database must hold for this snapshot, its policies and their books to be current. */
export function expectedStamps(snapshot: Snapshot): ExpectedStamps[] {
  return withPolicies(snapshot).map(({ storedId, stamp, book }) => ({
    storedId,
    stamp,
    bookStamp: book.stamp ?? 'not loaded',
  }));
}

/** Whether each of its books has been loaded at some time. They may be out of date. */
export function hasBooks(snapshot: Snapshot): boolean {
  return withPolicies(snapshot).every(({ book }) => book.stamp !== undefined);
}
