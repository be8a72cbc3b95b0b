// Release 0.1.0 knew no local numbers, and stored the German 555143 as +49555143. Such entries must go on matching.
import { type Dialled, mayBeIncomplete, readAsWhole } from './digits.js';
import type { Home } from './regions.js';

/** What 0.1.0 took these digits for. Undefined where it cannot have read them otherwise than we do today. */
export function readAsFirstRelease(dialled: Dialled, { region }: Home): string | undefined {
  if (!region || dialled.digits.startsWith('+') || !mayBeIncomplete(dialled.digits, region)) return undefined;
  return readAsWhole(dialled, region).number;
}
