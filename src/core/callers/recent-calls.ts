import { type Disposition, FAILED_SCREENING } from '../input/disposition.js';
import type { Arrival, FetchedCalls } from './arrival.js';
import type { EventKind, PastEvent } from './past.js';

const CAPACITY = 10_000;
const CALLS_PER_CALLER = 64;

interface RecentCall {
  at: number;
  id: string;
  /** How many calls were sent to the database before this one. */
  writeOrder: number;
  /** The caller's number, if they were screened. */
  screened?: string | null;
  disposition?: Disposition;
}

/** Each key starts with the phone's uid. */
class Generation {
  readonly byCaller = new Map<string, RecentCall[]>();
  readonly byId = new Map<string, RecentCall>();
}

const keyOf = (phoneUid: number, kind: EventKind, number: string): string => `${phoneUid} ${kind} ${number}`;

/** The latest calls, in and out. Holds the last 10,000 at least, and about twice that at most. */
export class RecentCalls {
  // When the newer one is full it replaces the older, which is cheaper than tracking each caller's age.
  #newer = new Generation();
  #older = new Generation();
  #newerCount = 0;

  /** Phones that share one of these each give their own `phoneUid`. */
  add({ call }: Arrival, decision: { id: string; screening: boolean }, phoneUid = 0, writeOrder = 0): void {
    const { number } = call.caller;
    const id = call.callId ?? decision.id;
    const key = number === null ? null : keyOf(phoneUid, 'rang', number);
    const known = key && this.#callsOf(key).find((each) => each.id === id);
    if (known) {
      // A queue offers a call again. If it is screened only now, what was reported of it so far is no pass.
      if (decision.screening && !known.screened) Object.assign(known, { screened: number, disposition: undefined });
      return;
    }
    const added: RecentCall = { at: call.at, id, writeOrder, screened: decision.screening ? number : null };
    this.#makeRoom();
    this.#newer.byId.set(`${phoneUid} ${id}`, added);
    if (key) this.#file(key, added);
  }

  addOutgoing(number: string, at: number, phoneUid = 0, writeOrder = 0): void {
    this.#makeRoom();
    this.#file(keyOf(phoneUid, 'dialled', number), { at, id: '', writeOrder });
  }

  /** Notes how a call ended. Gives false, and keeps nothing, for a call that is not here. */
  report(callId: string, disposition: Disposition, phoneUid = 0): boolean {
    const key = `${phoneUid} ${callId}`;
    const call = this.#newer.byId.get(key) ?? this.#older.byId.get(key);
    if (!call) return false;
    if (call.screened && !call.disposition) this.#file(keyOf(phoneUid, 'passed', call.screened), call);
    call.disposition = disposition;
    return true;
  }

  /** The caller's past: what was fetched, and what is here and was not yet written. */
  pastOf(arrival: Arrival, kinds: readonly EventKind[], fromDatabase: FetchedCalls, phoneUid = 0): PastEvent[] {
    const sightings = [...fromDatabase.fetched];
    for (const kind of kinds) {
      for (const number of arrival.numbers) {
        for (const { at, id, writeOrder, disposition } of this.#callsOf(keyOf(phoneUid, kind, number))) {
          if (writeOrder >= fromDatabase.written && disposition !== FAILED_SCREENING) sightings.push({ kind, at, id });
        }
      }
    }
    if (sightings.length === 0) return [];

    // `repeat` counts calls, and a call may be in the database and in memory at once. So each id counts once.
    const rings = new Map<string | null, PastEvent>();
    const others: PastEvent[] = [];
    for (const { kind = 'rang', at, id } of sightings) {
      if (kind === 'rang') rings.set(id, { kind, at });
      else others.push({ kind, at });
    }
    // A second delivery of this same call is no repeat.
    rings.delete(arrival.call.callId);
    return [...rings.values(), ...others];
  }

  /** Forgets those of a phone's calls that have been written to the database. */
  forget(phoneUid: number, written: number): void {
    for (const { byCaller } of [this.#newer, this.#older]) {
      for (const [key, calls] of byCaller) {
        if (!key.startsWith(`${phoneUid} `)) continue;
        const unwritten = calls.filter(({ writeOrder }) => writeOrder >= written);
        byCaller.set(key, unwritten);
      }
    }
  }

  #makeRoom(): void {
    if (++this.#newerCount <= CAPACITY) return;
    this.#older = this.#newer;
    this.#newer = new Generation();
    this.#newerCount = 1;
  }

  #file(key: string, call: RecentCall): void {
    const kept = this.#callsOf(key).slice(-(CALLS_PER_CALLER - 1));
    this.#newer.byCaller.set(key, [...kept, call]);
  }

  #callsOf(key: string): RecentCall[] {
    return this.#newer.byCaller.get(key) ?? this.#older.byCaller.get(key) ?? [];
  }
}
