import { parseAddress } from '../numbers/address.js';
import { readCaller } from '../numbers/numbers.js';
import type { Home } from '../numbers/regions.js';
import type { IncomingCall } from './call.js';

const MAX_DIVERSIONS = 5;

/** Whether forwarding would send the call back to its caller, or round once more. */
export function wouldLoop(call: IncomingCall, to: string, home: Home): boolean {
  return (
    call.diversions >= MAX_DIVERSIONS ||
    to === call.formerly ||
    call.numbers.includes(readCaller(parseAddress(to), home)?.number ?? '')
  );
}
