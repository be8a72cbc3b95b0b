import { LIMITS } from '../input/limits.js';

/** A caller ID taken apart: a SIP header value, a `sip:` or `tel:` URI, or plain text. */
export interface Address {
  displayName?: string;
  user: string;
  host?: string;
  /** The part in which parameters stand. */
  parameters?: string;
}

const QUOTED = /"(?:[^"\\]|\\.)*"/gs;

/** The text with all that stands in quotes blanked, since a display name may hold anything. */
export const unquoted = (text: string): string => text.replace(QUOTED, (quoted) => '_'.repeat(quoted.length));

export function parseAddress(text: string): Address {
  if (!/[<:@;%]/.test(text)) return { user: text };
  const plain = unquoted(text);
  const [, before, uri] = /^([^<]*)<([^<>]*)>/s.exec(plain) ?? /^([^<]*)<([^<>]*)>/s.exec(text) ?? [];
  if (before === undefined || uri === undefined) return { ...parseUri(text), parameters: plain };
  const name = text.slice(0, before.length).trim();
  const displayName = /^"(.*)"$/s.exec(name)?.[1]?.replace(/\\(.)/gs, '$1') ?? name;
  // From the last bracket on: a name whose quotes are broken can pass for an address.
  return { displayName, ...parseUri(uri), parameters: plain.includes('<') ? plain.slice(plain.lastIndexOf('<')) : '' };
}

/** The values of a header that lists several addresses. */
export function parseAddresses(text: string): Address[] {
  const values = [...unquoted(text).matchAll(/(?:<[^<>]*>|[^,])+/g)];
  return values
    .filter(([value]) => value.trim())
    .map(({ 0: value, index }) => parseAddress(text.slice(index, index + value.length).trim()));
}

/** Cuts each display name short, so that a long one cannot push its address past the end of what is read. */
export function withShortNames(header: string): string {
  return header.replace(/"(?:[^"\\]|\\.)*"?|[^<>",]+/gs, (part) => {
    if (part.length <= LIMITS.callerIdLength) return part;
    const start = part.slice(0, LIMITS.callerIdLength);
    // A backslash at the end would escape the closing quote.
    return part.startsWith('"') ? `${start.replace(/\\+$/, '')}"` : start;
  });
}

/** A parameter of the URI or of the header, never of the display name. */
export function parameterOf({ parameters }: Address, name: string): string | undefined {
  if (!parameters?.includes(';')) return undefined;
  return new RegExp(`;\\s*${name}\\s*=\\s*([\\w.-]+)`, 'i').exec(parameters)?.[1];
}

function parseUri(uri: string): Address {
  if (namesOnlyAHost(uri)) return { user: '' };
  const [, beforeHost = '', afterUser] = /^(?:\s*(?:sips?|tel|callto):)?([^@]*)(?:@(.*))?$/is.exec(uri) ?? [];
  const [user = '', ...parameters] = percentDecode(beforeHost).split(';');
  // RFC 3966: tel:555-0143;phone-context=+1-202 is +12025550143. An extension or a whole number stands alone.
  const context = /;phone-context=([+ ][\d.-]+)/i.exec(`;${parameters.join(';')}`)?.[1];
  const isLocal = context && /^[1-9][\d.-]{6,}$|^\d{1,6}$/.test(user) && (context + user).replace(/\D/g, '').length > 9;
  return {
    user: isLocal ? `+${context.slice(1)}${user}` : user,
    host: afterUser && /^(\[[^\]]*\]|[^:;?\s]*)/.exec(afterUser)?.[0].toLowerCase(),
  };
}

/** A SIP URI without an @ names a host. Some gateways put a bare number there, and that is still a number. */
function namesOnlyAHost(uri: string): boolean {
  const host = /^\s*sips?:(\[[^\]@]*\]|[\w.-]+)(:\d+)?([;?][^@]*)?\s*$/i.exec(uri)?.[1];
  if (host === undefined) return false;
  const isIpv4 = /^\d{1,3}(\.\d{1,3}){3}$/.test(host);
  return isIpv4 || host.startsWith('[') || /[a-z]/i.test(host);
}

export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
