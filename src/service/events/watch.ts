import { hash } from 'node:crypto';
import type { Decision, Phone } from '../../core/phone.js';
import type { CallLog, LogPositions } from '../../store/call-logs.js';
import { type Snapshot, withPolicies } from '../cache/snapshot.js';

export interface Listener {
  /** The digest of the access key that it came with, if any. */
  keyDigest: string | undefined;
  /** The same bytes go to every listener of a phone. */
  send(event: Buffer): void;
  end(): void;
}

export interface Stream {
  listener: Listener;
  /** In each log, the last entry that it has been sent, or that came before it opened. */
  positions: LogPositions;
  /** A digest of the `phone` event that it was last sent. */
  lastPhone?: string;
}

const toEvent = (name: string, data: object): Buffer =>
  Buffer.from(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);

/** The open streams of one phone, and what they were last shown. */
export class Watch {
  readonly id: string;
  readonly uid: number;
  readonly streams = new Set<Stream>();
  /** The stamps of the phone and its policies, as the streams last saw them. */
  stamps: { storedId: string; stamp: string }[] = [];
  #shownAt = 0;
  #nextChange = 0;

  constructor({ storedId, uid }: Snapshot) {
    this.id = storedId;
    this.uid = uid;
  }

  /** Whether the phone may read differently now: by the clock, or because it or one of its policies has changed. */
  isOutdated(now: number, changedIds: ReadonlySet<string>): boolean {
    const wasClockSetBack = now < this.#shownAt;
    return wasClockSetBack || now >= this.#nextChange || this.stamps.some(({ storedId }) => changedIds.has(storedId));
  }

  /** Sends the phone to each stream that has not seen it so. */
  sendPhone(snapshot: Snapshot<Phone>, now: number): void {
    this.#shownAt = now;
    this.#nextChange = snapshot.ruleset.nextChange(now);
    this.stamps = withPolicies(snapshot).map(({ storedId, stamp }) => ({ storedId, stamp }));
    const event = toEvent('phone', snapshot.ruleset);
    const digest = hash('sha1', event);
    for (const stream of this.streams) {
      if (stream.lastPhone !== digest) stream.listener.send(event);
      stream.lastPhone = digest;
    }
  }

  /** Sends an entry of a log to those of the phone's streams that are among `recipients` and have not had it. */
  sendCall(log: CallLog, seq: number, decision: Decision, recipients: ReadonlySet<Stream>): void {
    const event = toEvent(log, decision);
    for (const stream of this.streams) {
      if (!recipients.has(stream) || seq <= stream.positions[log]) continue;
      stream.positions[log] = seq;
      stream.listener.send(event);
    }
  }
}
