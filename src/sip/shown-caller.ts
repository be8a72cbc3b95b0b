// A PBX may know better than the headers who is calling: its dialplan corrects a number, or an endpoint has a fixed one.
// Rules must see the caller whom the phone shows. Where the PBX has changed nothing, the headers say more, and so they stay.
import type { Call } from '../core/callers/call.js';
import { type Address, parameterOf, parseAddress, parseAddresses, unquoted } from '../core/numbers/address.js';

/** A longer header cannot be told to agree with the PBX, so the PBX wins. */
const MAX_HEADER_LENGTH = 2_048;
const MIN_LOCAL_DIGITS = 7;

export interface ShownCaller {
  shownNumber?: string | null;
  shownName?: string | null;
}

export function asShown({ shownNumber, shownName, ...call }: Call & ShownCaller): Call {
  if (typeof shownNumber !== 'string' && typeof shownName !== 'string') return call;
  const from = String(call.from ?? '').slice(0, MAX_HEADER_LENGTH);
  const identity = (call.assertedIdentity ?? '').slice(0, MAX_HEADER_LENGTH);
  const sent = parseAddress(from);
  const asserted = parseAddresses(identity);

  const sentName = sent.displayName ?? '';
  // Asterisk leaves the backslashes of a quoted name in it.
  const name = shownName?.replace(/\\(.)/gs, '$1').trim() ?? sentName;
  const isSameNumber = typeof shownNumber !== 'string' || hasNumber(sent, shownNumber);
  if (isSameNumber && name === sentName.trim()) return call;

  const isAsserted = isSameNumber || asserted.some((address) => hasNumber(address, shownNumber));
  const verstat = [...asserted, sent].map((address) => parameterOf(address, 'verstat')).find(Boolean);
  return {
    ...call,
    from: isSameNumber ? withoutNames(from) : shownNumber,
    assertedIdentity: isAsserted ? withoutNames(identity) : null,
    name,
    verification: call.verification || verstat,
  };
}

function hasNumber({ user, parameters = '' }: Address, number: string): boolean {
  // Of tel:555-0143;phone-context=+1-202, a PBX keeps only the local part.
  const isLocalPart = /;phone-context=/i.test(parameters) && number.length >= MIN_LOCAL_DIGITS;
  return isLocalPart ? user.endsWith(number) : user === number;
}

const withoutNames = (header: string): string =>
  unquoted(header)
    .match(/<[^<>]*>[^,]*/g)
    ?.join(',') ?? header;
