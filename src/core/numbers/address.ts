/** A caller ID taken apart: a SIP header value, a `sip:` or `tel:` URI, or plain text. */
export interface Address {
  displayName?: string;
  user: string;
  host?: string;
}

export function parseAddress(text: string): Address {
  if (!/[<:@;%]/.test(text)) return { user: text };
  const header = /^\s*(?:"((?:[^"\\]|\\.)*)"\s*|([^<]*))<([^<>]*)>/s.exec(text);
  if (!header) return parseUri(text);
  const displayName = header[1]?.replace(/\\(.)/gs, '$1') ?? header[2];
  return { displayName, ...parseUri(header[3] ?? '') };
}

function parseUri(uri: string): Address {
  // With no user, the digits of an IP address are nobody's number.
  if (/^\s*sips?:(\d{1,3}(\.\d{1,3}){3}|[\w.-]+\.[a-z]+)(:\d+)?(;[^@]*)?$/i.test(uri)) return { user: '' };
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

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
