import { isSafeSipUri } from '../core/numbers/sip-safety.js';

const SIP = /^(sips?):(?:[^@]*@)?([a-z\d.-]+|\[[\da-f:.]+\])(:\d{1,5})?(;[^?]*)?(?:\?.*)?$/i;

/**
 * A Contact for a target, or undefined if SIP cannot carry it. A number is routed as the call itself was.
 * Without the Request-URI it stays bare: only the proxy then knows the host.
 */
export function toContact(target: string, requestUri: string | null | undefined): string | undefined {
  if (isSafeSipUri(target)) return `<${target}>`;
  if (!/^\+?[\d*#]+$/.test(target)) return undefined;
  const number = target.replaceAll('#', '%23');
  if (!requestUri || requestUri === '<null>') return number;

  const isGlobal = number.startsWith('+');
  const [, scheme, host, port = '', parameters = ''] = SIP.exec(requestUri) ?? [];
  if (!scheme) return `<tel:${number}${isGlobal ? '' : pick(requestUri, /;phone-context=[\w.+-]+/i)}>`;
  const kept = pick(parameters, /;transport=\w+/i) + (isGlobal ? pick(parameters, /;user=phone/i) : '');
  return `<${scheme.toLowerCase()}:${number}@${host}${port}${kept}>`;
}

const pick = (text: string, parameter: RegExp): string => parameter.exec(text)?.[0] ?? '';
