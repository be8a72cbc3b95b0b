import { parseAddress } from '../numbers/address.js';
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
  if (call.numbers.includes(target)) return true;

  // The same extension on another PBX is another phone.
  const isOtherPbx = address.host !== undefined && /^[\d*#]+$/.test(target);
  const ownNumbers = [phone.number, phone.id, call.to];
  return !isOtherPbx && spellingsOf(target).some((spelling) => ownNumbers.includes(spelling));
}
