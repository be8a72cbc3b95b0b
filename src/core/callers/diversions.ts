import { parameterOf, parseAddresses } from '../numbers/address.js';

/** How often a call has been forwarded, by its Diversion (RFC 5806) or History-Info (RFC 7044). Both tell of the same hops. */
export function countDiversions(diversion: string, historyInfo: string): number {
  if (diversion === '' && historyInfo === '') return 0;
  const counted = parseAddresses(diversion).reduce((sum, hop) => sum + (Number(parameterOf(hop, 'counter')) || 1), 0);
  // The first entry is whom the call was for. `rc` and `np` mark a step towards the same person.
  const retargeted = parseAddresses(historyInfo)
    .slice(1)
    .filter((hop) => parameterOf(hop, 'cause') ?? !(parameterOf(hop, 'rc') ?? parameterOf(hop, 'np')));
  return Math.max(counted, retargeted.length);
}
