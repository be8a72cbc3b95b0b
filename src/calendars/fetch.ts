// Fetches a calendar feed. A feed's URL is a secret, so no error here says more of it than its host.
import { once } from 'node:events';
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import type { LookupFunction } from 'node:net';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { useAgent } from 'request-filtering-agent';
import { codeOf, InputError, messageOf } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';
import { VERSION } from '../runtime/version.js';

const FETCH_SECONDS = 30;
const MAX_REDIRECTS = 5;
const MAX_BYTES = LIMITS.calendarMegabytes * 2 ** 20;
const REDIRECTS = [301, 302, 303, 307, 308];

const HEADERS = {
  // Office 365 has refused clients whose name does not start as a browser's does.
  'user-agent': `Mozilla/5.0 (compatible; Ringstack/${VERSION})`,
  accept: 'text/calendar, */*;q=0.5',
  'accept-encoding': 'gzip',
};

export interface FetchOptions {
  /** The hosts that may be in the operator's own network, as `readFeedHost` gives them. */
  allowedHosts: readonly string[];
  /** Stands in for DNS. */
  lookup?: LookupFunction;
  /** Ends the fetch before its own deadline. */
  signal: AbortSignal;
  /** Is told the size of each chunk, and may give a reason to stop. */
  admit(bytes: number): Error | undefined;
}

export function readFeedUrl(text: string): URL {
  const address = text.trim().replace(/^webcals?:/i, 'https:');
  if (/^https?:\/\//i.test(address) && URL.canParse(address)) return new URL(address);
  throw new InputError('Must be an address that starts with https://, http:// or webcal://.', '/url');
}

/** A host as URLs spell it: a name or an address, with or without a port. */
export function readFeedHost(text: string): string {
  const host = text.trim().toLowerCase();
  const bracketed = /:.*:/.test(host) && !host.startsWith('[') ? `[${host}]` : host;
  if (/^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/.test(bracketed)) return bracketed;
  throw new Error(
    'A feed host is a name or an address, such as cloud.internal or 192.168.1.5, with no scheme or path.',
  );
}

/** Throws an InputError that says why the feed could not be fetched. */
export async function fetchFeed(first: URL, options: FetchOptions): Promise<Buffer> {
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  const deadline = setTimeout(stop, FETCH_SECONDS * 1_000);
  options.signal.addEventListener('abort', stop);
  let url = first;
  try {
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await request(url, { ...options, signal: stopping.signal });
      if (response.statusCode === 200) return await readBody(response, options.admit);
      response.destroy();
      url = redirectOf(response, url);
    }
    throw new InputError(`The feed redirects more than ${MAX_REDIRECTS} times.`);
  } catch (error) {
    throw explain(error, url.hostname, stopping.signal.aborted);
  } finally {
    clearTimeout(deadline);
    options.signal.removeEventListener('abort', stop);
  }
}

async function request(url: URL, { allowedHosts, lookup, signal }: FetchOptions): Promise<IncomingMessage> {
  const isHttps = url.protocol === 'https:';
  const port = url.port || (isHttps ? 443 : 80);
  const isAllowed = allowedHosts.includes(url.hostname) || allowedHosts.includes(`${url.hostname}:${port}`);
  // This agent checks each address as it connects to it, so a name cannot pass a check and then lead elsewhere.
  const agent = useAgent(url.href, { allowPrivateIPAddress: isAllowed });
  const sent = (isHttps ? getHttps : getHttp)(url, { agent, lookup, signal, headers: HEADERS });
  // An error after the reply has begun also fails the reading of its body, and is reported there.
  sent.on('error', () => {});
  const [response] = await once(sent, 'response');
  return response;
}

function redirectOf({ statusCode = 0, headers: { location } }: IncomingMessage, from: URL): URL {
  if (!REDIRECTS.includes(statusCode) || !location) {
    const hint = [401, 403, 404].includes(statusCode) ? ' Check that the address is whole, and still shared.' : '';
    throw new InputError(`${from.hostname} answered with the status ${statusCode}.${hint}`);
  }
  const next = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (next?.protocol === 'https:' || (next?.protocol === 'http:' && from.protocol === 'http:')) return next;
  throw new InputError(`${from.hostname} redirects to an address that is not https.`);
}

async function readBody(response: IncomingMessage, admit: FetchOptions['admit']): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  const isCompressed = /gzip/i.test(response.headers['content-encoding'] ?? '');
  // An error in either stream reaches the loop below, so the callback has nothing to do.
  const body: AsyncIterable<Buffer> = isCompressed ? pipeline(response, createGunzip(), () => {}) : response;
  for await (const chunk of body) {
    length += chunk.length;
    if (length > MAX_BYTES) throw new InputError(`The feed is over the limit of ${LIMITS.calendarMegabytes} MB.`);
    const refusal = admit(chunk.length);
    if (refusal) throw refusal;
    chunks.push(chunk);
  }

  // The reader takes this buffer over, so it must not come from Node's shared pool.
  const file = Buffer.allocUnsafeSlow(length);
  let filled = 0;
  for (const chunk of chunks) filled += chunk.copy(file, filled);
  return file;
}

/** Node's own messages may hold the address that a name led to, so only their codes are passed on. */
function explain(error: unknown, host: string, wasStopped: boolean): unknown {
  if (wasStopped) return new InputError(`${host} did not send the feed within ${FETCH_SECONDS} seconds.`);
  if (/^DNS lookup .* is not allowed/.test(messageOf(error))) {
    const cure = 'Whoever runs Ringstack can allow it with --allow-feed-host';
    return new InputError(`${host} is a loopback, private or link-local address, or leads to one. ${cure}.`);
  }
  const code = codeOf(error);
  if (code === '') return error;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return new InputError(`The host ${host} was not found.`);
  if (/CERT|SIGNATURE/.test(code)) return new InputError(`The certificate of ${host} cannot be trusted (${code}).`);
  return new InputError(`The connection to ${host} failed or broke off (${code}).`);
}
