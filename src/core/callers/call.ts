// A call, as the network describes it and as strategies see it.
import type { Listing } from './listing.js';

/** A call as the network describes it. With no `from`, it is anonymous. */
export interface Call {
  /** A number in any spelling, a `tel:` or `sip:` URI, or a whole SIP `From` value. */
  from?: string | number | null;
  name?: string | null;
  /** The number that was dialled, in any spelling of `from`. The phone's own number if absent. */
  to?: string | number | null;
  /** The phone is on another call. */
  busy?: boolean | null;
  /** Tells a second delivery of one call from a second call. */
  callId?: string | number | null;
  /** `passed`, `failed`, `none`, or a `verstat` value. */
  verification?: string | null;
  /** How often the call has been forwarded already. */
  diversions?: number | null;
  /** The whole `Diversion` and `History-Info` headers, from which diversions are counted too. */
  diversion?: string | null;
  historyInfo?: string | null;
  /** The whole `P-Asserted-Identity`, from a source that is trusted. It wins over `from`. */
  assertedIdentity?: string | null;
  /** The `Privacy` header. */
  privacy?: string | null;
  /** A call back from the emergency services. It rings aloud. */
  emergency?: boolean | null;
}

export interface Caller {
  /** E.164, a short code or `user@host`; as sent if unreadable; null if anonymous. */
  readonly number: string | null;
  readonly name: string | null;
  readonly anonymous: boolean;
  readonly contact: boolean;
  readonly groups: readonly string[];
}

/** A call as strategies see it: normalised, and looked up in the address book. */
export interface IncomingCall {
  readonly from: string | null;
  /** The network's name for the caller. In `caller.name`, the address book's wins over it. */
  readonly name: string | null;
  /** The number that was dialled, in its normal form. Null if neither the call nor the phone names one. */
  readonly to: string | null;
  readonly busy: boolean;
  readonly callId: string | null;
  readonly verification: 'passed' | 'failed' | 'none';
  readonly diversions: number;
  readonly emergency: boolean;
  /** Milliseconds since 1970. */
  readonly at: number;
  readonly caller: Caller;
  /** The spellings of the caller's line, `caller.number` first. None if it is anonymous. */
  readonly numbers: readonly string[];
  /** What an older release stored for this caller ID, where that differs. Entries from then still match it. */
  readonly formerly: string | undefined;
  /** All that the address book knows of the caller. */
  readonly listing: Listing | undefined;
}

/** Shows a number, and is in nobody's rules or address book. */
export const STRANGER = 'stranger@ringstack.invalid';
