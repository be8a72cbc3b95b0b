import { type Address, parameterOf, parseAddresses } from '../numbers/address.js';

/** How often a call has been forwarded, by its Diversion (RFC 5806) or History-Info (RFC 7044). Both tell of the same hops. */
export function countDiversions(diversion: string, historyInfo: string): number {
  if (diversion === '' && historyInfo === '') return 0;
  const counted = parseAddresses(diversion).reduce((sum, hop) => sum + (Number(parameterOf(hop, 'counter')) || 1), 0);
  return Math.max(counted, countInHistory(parseAddresses(historyInfo)));
}

/** History-Info lists every branch that was tried. Only those that led to its last entry brought the call here. */
function countInHistory(entries: Address[]): number {
  const path: Address[] = [];
  // The first entry is whom the call was for, so it is no diversion.
  for (const entry of entries.slice(1).reverse()) {
    const later = path.at(-1);
    if (!later || ledTo(entry, later)) path.push(entry);
  }
  return path.filter(isDiversion).length;
}

function ledTo(earlier: Address, later: Address): boolean {
  const earlierIndex = parameterOf(earlier, 'index');
  const laterIndex = parameterOf(later, 'index');
  // Without indexes there is no tree, and the entries are taken for a chain.
  if (earlierIndex === undefined || laterIndex === undefined) return true;
  // These name the entry that was retargeted, which may be a sibling. Otherwise 1.2.1 comes from 1.2.
  const source = parameterOf(later, 'mp') ?? parameterOf(later, 'rc') ?? parameterOf(later, 'np') ?? laterIndex;
  return `${source}.`.startsWith(`${earlierIndex}.`);
}

/** `rc` and `np` mark a step towards the same person. */
function isDiversion(entry: Address): boolean {
  if (parameterOf(entry, 'cause') !== undefined) return true;
  return parameterOf(entry, 'rc') === undefined && parameterOf(entry, 'np') === undefined;
}
