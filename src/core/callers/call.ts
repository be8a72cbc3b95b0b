import { LIMITS } from '../input/limits.js';
import { type Address, parameterOf, parseAddress, parseAddresses } from '../numbers/address.js';
import { type Reading, readCaller } from '../numbers/numbers.js';
import type { Home } from '../numbers/regions.js';
import { spellingsOf } from '../numbers/spellings.js';
import type { Book } from './contact-book.js';
import { countDiversions } from './diversions.js';
import { joined, type Listing } from './listing.js';

/** A call as the network describes it. With no `from`, it is anonymous. */
export interface Call {
  /** A number in any spelling, a `tel:` or `sip:` URI, or a whole SIP `From` value. */
  from?: string | number | null;
  name?: string | null;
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
  readonly name: string | null;
  readonly callId: string | null;
  readonly verification: 'passed' | 'failed' | 'none';
  readonly diversions: number;
  readonly emergency: boolean;
  /** Milliseconds since 1970. */
  readonly at: number;
  readonly caller: Caller;
  /** The spellings of the caller's line, `caller.number` first. None if it is anonymous. */
  readonly numbers: readonly string[];
  /** What 0.1.0 stored for these digits, where that is none of `numbers`. It matches only whole. */
  readonly formerly: string | undefined;
  /** All that the address book knows of the caller. */
  readonly listing: Listing | undefined;
}

/** Shows a number, and is in nobody's rules or address book. */
export const STRANGER = 'stranger@ringstack.invalid';

// Room for a whole header.
const MAX_HEADER_LENGTH = 2_048;
const NO_GROUPS = Object.freeze([]);

/** Never throws: a call is not refused for its caller ID. The first book that has a name gives it. */
export function identify(call: Call, at: number, home: Home, books: readonly Book[]): IncomingCall {
  const sent = parseAddress(header(call.from));
  const asserted = call.assertedIdentity ? parseAddresses(header(call.assertedIdentity)) : [];
  const isPrivate =
    typeof call.privacy === 'string' && /(^|[\s;,])(id|user|header)($|[\s;,])/i.test(header(call.privacy));
  const from = isPrivate ? null : tidy(call.from);
  const read = isPrivate ? null : readBest(asserted, sent, home);
  const number =
    read &&
    (read.number === undefined ? from : read.number.length > LIMITS.callerIdLength ? tidy(read.number) : read.number);
  const numbers = number === null ? [] : spellingsOf(number);
  const formerly = read?.formerly === number ? undefined : read?.formerly;
  const listing = lookUp(books, numbers, formerly);
  const name = isPrivate ? null : (firstOf(asserted, nameOf) ?? tidy(call.name) ?? nameOf(sent));
  const verstat = tidy(call.verification) ?? firstOf(asserted, verstatOf) ?? verstatOf(sent);
  return Object.freeze({
    from,
    name,
    callId: tidy(call.callId),
    verification: readVerification(verstat),
    diversions: Math.max(call.diversions ?? 0, countDiversions(header(call.diversion), header(call.historyInfo))),
    emergency: call.emergency === true,
    at,
    caller: Object.freeze({
      number,
      name: listing?.name ?? name,
      anonymous: number === null,
      contact: Boolean(listing?.name),
      groups: listing?.groups ?? NO_GROUPS,
    }),
    numbers,
    formerly,
    listing,
  });
}

const nameOf = (address: Address): string | null => tidy(address.displayName);
const verstatOf = (address: Address): string | undefined => parameterOf(address, 'verstat');
const firstOf = <T>(addresses: Address[], read: (address: Address) => T): T | undefined =>
  addresses.map(read).find(Boolean);

function lookUp(books: readonly Book[], numbers: readonly string[], formerly: string | undefined): Listing | undefined {
  let all: Listing | undefined;
  for (const book of books) {
    let found: Listing | undefined;
    for (const number of numbers) found = joined(found, book.find(number));
    all = joined(all, found ?? (formerly === undefined ? undefined : book.find(formerly)));
  }
  return all;
}

/** A phone number wins over a SIP address, since that is what address books hold. Otherwise the asserted one wins. */
function readBest(asserted: Address[], sent: Address, home: Home): Reading | null {
  const own = readCaller(sent, home);
  if (asserted.length === 0) return own;
  const readings = [...asserted.map((address) => readCaller(address, home)), own].filter((reading) => reading?.number);
  return readings.find((reading) => !reading?.number?.includes('@')) ?? readings[0] ?? own;
}

const header = (value: string | number | null | undefined): string =>
  (value || value === 0) && value !== '<null>' ? cut(value, MAX_HEADER_LENGTH) : '';

/** Adding a space makes a copy. A plain slice would keep the whole request in memory for as long as the call is. */
const cut = (value: string | number, length: number): string => ` ${String(value).slice(0, length)}`.slice(1);

function tidy(value: string | number | null | undefined): string | null {
  if (value === undefined || value === null) return null;
  const text = cut(value, LIMITS.callerIdLength)
    .replace(/[\p{Cc}\p{Cs}]+/gu, ' ')
    .trim();
  // Kamailio prints an unset variable as <null>.
  return text === '' || text === '<null>' ? null : text;
}

function readVerification(text: string | undefined): IncomingCall['verification'] {
  const result = text && /^(?:tn-validation-)?(passed|failed)/i.exec(text)?.[1]?.toLowerCase();
  return result === 'passed' || result === 'failed' ? result : 'none';
}
