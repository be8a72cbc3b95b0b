// Keeps a feed from reaching into the network where Ringstack runs.
import { lookup as systemLookup } from 'node:dns';
import type { Agent } from 'node:http';
import type { LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { useAgent } from 'request-filtering-agent';

/** The agent checks each address as it connects to it, so a name cannot pass a check and then lead elsewhere. */
export function guardFor(
  url: URL,
  allowedHosts: readonly string[],
  resolve: LookupFunction = systemLookup,
): { agent: Agent; lookup: LookupFunction } {
  const port = url.port || (url.protocol === 'https:' ? 443 : 80);
  const allowPrivateIPAddress = allowedHosts.includes(url.hostname) || allowedHosts.includes(`${url.hostname}:${port}`);

  // The agent refuses every NAT64 address, so those that stand for a public one are allowed as the lookup finds them.
  const allowIPAddressList: string[] = [];
  const lookup: LookupFunction = (host, options, done) =>
    resolve(host, options, (error, found, family) => {
      const addresses = typeof found === 'string' ? [found] : (found?.map(({ address }) => address) ?? []);
      allowIPAddressList.push(...addresses.filter(isPublicThroughNat64));
      done(error, found, family);
    });
  return { agent: useAgent(url.href, { allowPrivateIPAddress, allowIPAddressList }), lookup };
}

/** On a network with only IPv6, DNS gives an IPv4 host as 64:ff9b:: and its four bytes. */
function isPublicThroughNat64(address: string): boolean {
  const parsed = ipaddr.IPv6.isValid(address) ? ipaddr.IPv6.parse(address) : undefined;
  return (
    parsed?.match(ipaddr.IPv6.parseCIDR('64:ff9b::/96')) === true &&
    ipaddr.fromByteArray(parsed.toByteArray().slice(12)).range() === 'unicast'
  );
}
