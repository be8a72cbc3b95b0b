// Finds out who is calling, from what the network sent and from the address books.
import { LIMITS } from '../input/limits.js';
import { type Address, parameterOf, parseAddress, parseAddresses, withShortNames } from '../numbers/address.js';
import { type Reading, readCaller } from '../numbers/numbers.js';
import type { Home } from '../numbers/regions.js';
import { spellingsOf } from '../numbers/spellings.js';
import type { Call, IncomingCall } from './call.js';
import type { Book } from './contact-book.js';
import { countDiversions } from './diversions.js';
import { lookUp } from './look-up.js';

const MAX_HEADER_LENGTH = 2_048;
/** No SIP message is longer. */
const MAX_MESSAGE_LENGTH = 65_535;
const NO_GROUPS = Object.freeze([]);
const ASKS_FOR_PRIVACY = /(^|[\s;,])(id|user|header)($|[\s;,])/i;

type Sent = string | number | null | undefined;

/** Never throws: a call is not refused for its caller ID. `books` are in the order in which their names win. */
export function identify(call: Call, at: number, home: Home, books: readonly Book[]): IncomingCall {
  const sent = parseAddress(header(call.from));
  const asserted = call.assertedIdentity ? parseAddresses(header(call.assertedIdentity)) : [];
  const isPrivate = typeof call.privacy === 'string' && ASKS_FOR_PRIVACY.test(header(call.privacy));
  const from = isPrivate ? null : tidy(call.from);

  const reading = isPrivate ? null : readBest(asserted, sent, home);
  const number = reading && numberToShow(reading, from);
  const numbers = number === null ? [] : allSpellings(number, reading);
  const formerly = reading?.formerly === number ? undefined : reading?.formerly;
  const listing = lookUp(books, numbers, formerly);

  const offeredNames = isPrivate ? [] : [...asserted.map(nameOf), tidy(call.name), nameOf(sent)];
  const name = offeredNames.find((each) => each !== null && !isOwnNumber(each, sent, numbers, home)) ?? null;
  const verstat = tidy(call.verification) ?? [...asserted, sent].map(verstatOf).find(Boolean);
  return Object.freeze({
    from,
    name,
    to: readDialled(call.to, home),
    busy: call.busy === true,
    callId: readCallId(call.callId),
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

/** A call's id as history keeps it, or null if there is none. */
export const readCallId = (sent: Sent): string | null => tidy(sent);

const nameOf = (address: Address): string | null => tidy(address.displayName);
const verstatOf = (address: Address): string | undefined => parameterOf(address, 'verstat');

/** A phone number wins over a SIP address, since that is what address books hold. Otherwise the asserted one wins. */
function readBest(asserted: Address[], sent: Address, home: Home): Reading | null {
  const own = readCaller(sent, home);
  if (asserted.length === 0) return own;
  const readings = [...asserted.map((address) => readCaller(address, home)), own].filter((reading) => reading?.number);
  return readings.find((reading) => !reading?.number?.includes('@')) ?? readings[0] ?? own;
}

/** What cannot be read is kept as it was sent. */
function numberToShow({ number }: Reading, asSent: string | null): string | null {
  if (number === undefined) return asSent;
  return number.length > LIMITS.callerIdLength ? tidy(number) : number;
}

function allSpellings(number: string, reading: Reading | null): string[] {
  const other = reading?.otherSpelling;
  return other === undefined || other === number ? spellingsOf(number) : [number, other];
}

function readDialled(to: Sent, home: Home): string | null {
  const reading = to === undefined || to === null ? null : readCaller(parseAddress(header(to)), home);
  return (reading && numberToShow(reading, tidy(to))) ?? home.number ?? null;
}

/** A network that knows no name often sends the number in its place, in a spelling of its own. */
function isOwnNumber(name: string, sent: Address, numbers: readonly string[], home: Home): boolean {
  if (!/\p{Nd}|@/u.test(name)) return false;
  const digits = name.replace(/[\s()+./-]/g, '').replace(/^0+/, '');
  const isEndOfNumber = /^\d{7,}$/.test(digits) && numbers.some((number) => number.endsWith(digits));
  if (isEndOfNumber || (name === sent.user && /^\+?\d+$/.test(name))) return true;
  return numbers.includes(readCaller(parseAddress(name), home)?.number ?? '');
}

function header(value: Sent): string {
  // Kamailio prints a variable that is not set as <null>.
  if (value === undefined || value === null || value === '' || value === '<null>') return '';
  const text = String(value);
  const shortened = text.length > MAX_HEADER_LENGTH ? withShortNames(text.slice(0, MAX_MESSAGE_LENGTH)) : text;
  return cut(shortened, MAX_HEADER_LENGTH);
}

/** Adding a space makes a copy. A plain slice would keep the whole request in memory for as long as the call is. */
const cut = (value: string | number, length: number): string => ` ${String(value).slice(0, length)}`.slice(1);

/** One line of limited length, or null for no text. */
function tidy(value: Sent): string | null {
  if (value === undefined || value === null) return null;
  const text = cut(value, LIMITS.callerIdLength)
    .replace(/[\p{Cc}\p{Cs}]+/gu, ' ')
    .trim();
  return text === '' || text === '<null>' ? null : text;
}

function readVerification(text: string | undefined): IncomingCall['verification'] {
  const result = text && /^(?:tn-validation-)?(passed|failed)/i.exec(text)?.[1]?.toLowerCase();
  return result === 'passed' || result === 'failed' ? result : 'none';
}
