import { type Address, parseAddress } from '../numbers/address.js';
import { readCaller } from '../numbers/numbers.js';
import type { Home } from '../numbers/regions.js';
import { spellingsOf } from '../numbers/spellings.js';
import type { IncomingCall } from './call.js';

const MAX_DIVERSIONS = 5;

/** Whether forwarding would send the call back to its caller, back to this phone, or round once more. */
export function wouldLoop(call: IncomingCall, to: string, phone: Home & { id: string }): boolean {
  if (call.diversions >= MAX_DIVERSIONS || to === call.formerly) return true;
  const address = parseAddress(to);
  const target = readCaller(address, phone)?.number;
  if (target === undefined) return false;
  return call.numbers.includes(target) || isAmong([phone.number, phone.id, call.to], target, address);
}

/** Whether forwarding would loop for every call, because the target is the phone itself. */
export function leadsToItself(to: string, phone: Home & { id: string }): boolean {
  const address = parseAddress(to);
  const target = readCaller(address, phone)?.number;
  return target !== undefined && isAmong([phone.number, phone.id], target, address);
}

function isAmong(ownNumbers: (string | null | undefined)[], target: string, { host }: Address): boolean {
  // The same extension on another PBX is another phone.
  const isOtherPbx = host !== undefined && /^[\d*#]+$/.test(target);
  return !isOtherPbx && spellingsOf(target).some((spelling) => ownNumbers.includes(spelling));
}
