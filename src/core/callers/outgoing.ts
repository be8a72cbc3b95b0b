import { InputError } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import type { OutgoingCall } from '../input/schemas.js';
import { parseAddress } from '../numbers/address.js';
import { readCaller } from '../numbers/numbers.js';
import type { Home } from '../numbers/regions.js';
import { PUNCTUATION, plainText } from '../numbers/text.js';

/** Each counts in every region, since a mobile network takes the visitor's number too. People dial codes before them. */
const EMERGENCY_NUMBER = /^(?:[*#]31#|\*67|\*82)?(?:112|911|999|000|110|111|119)#?$/;

export interface Dialled {
  /** Null if nobody could call from it. */
  number: string | null;
  isEmergency: boolean;
}

/** A number that cannot be read is no error, because the call has been made all the same. */
export function readOutgoing({ to, emergency }: OutgoingCall, home: Home): Dialled {
  if (to === undefined && !emergency) throw new InputError('Give the number that was dialled in "to".', '/to');
  const address = parseAddress(String(to ?? '').slice(0, LIMITS.callerIdLength));
  const digits = plainText(address.user).replace(PUNCTUATION, '');
  // People end a number with # so that the phone dials at once.
  const user = address.user.replace(/#$/, '');
  return {
    number: readCaller({ ...address, user }, home)?.number ?? null,
    isEmergency: emergency === true || EMERGENCY_NUMBER.test(digits),
  };
}
