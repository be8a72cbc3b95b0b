// Older releases misread some digits, and stored the result. The same digits must go on matching such an entry.
import { parsePhoneNumberFromString as parse } from 'libphonenumber-js/max';
import { type Dialled, keptItsTrunkPrefix, mayBeIncomplete, readAsWhole } from './digits.js';
import type { Home } from './regions.js';

/** What an older release may have stored for these digits, if that differs from `number`, which is today's reading. */
export function olderReading(dialled: Dialled, { region }: Home, number: string | undefined): string | undefined {
  const { digits } = dialled;
  if (number === undefined) {
    // Up to 0.2.0, a trunk prefix could stay inside a number: the Swiss 044555014312 became +41044555014312.
    const parsed = parse(digits, region ?? undefined);
    if (parsed?.isPossible() && keptItsTrunkPrefix(parsed)) return parsed.number;
  }
  if (!region || digits.startsWith('+') || !mayBeIncomplete(digits, region)) return undefined;
  // 0.1.0 knew no local numbers, so the German 555143 became +49555143.
  const asWhole = readAsWhole(dialled, region).number;
  return asWhole === number ? undefined : asWhole;
}
