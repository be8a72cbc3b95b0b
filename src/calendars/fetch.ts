// Fetches a calendar feed. A feed's URL is a secret, so no error here says more of it than its host.
import { createHash } from 'node:crypto';
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import type { LookupFunction } from 'node:net';
import { unescape as decodeLeniently } from 'node:querystring';
import { addAbortSignal, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, InputError, messageOf } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';
import { withDeadline } from '../runtime/deadline.js';
import { VERSION } from '../runtime/version.js';
import { guardFor } from './guard.js';

const FETCH_SECONDS = 30;
const MAX_REDIRECTS = 5;
const MAX_BYTES = LIMITS.calendarMegabytes * 2 ** 20;
const REDIRECTS = [301, 302, 303, 307, 308];

const HEADERS = {
  // Office 365 is reported to refuse clients whose name does not start as a browser's does, or has no Chrome/ in it.
  'user-agent': `Mozilla/5.0 (compatible; Ringstack/${VERSION}) Chrome/140.0.0.0`,
  accept: 'text/calendar, */*;q=0.5',
  'accept-encoding': 'gzip',
};

const NO_PROXY = 'Feeds are fetched directly, so a network that allows only an HTTP proxy cannot have them.';

/** What tells whether a feed has changed. */
export interface FeedVersion {
  etag?: string;
  lastModified?: string;
  /** Of the body. It serves for the many servers that send neither header. */
  digest: string;
}

export interface Download {
  file: Buffer;
  version: FeedVersion;
}

export interface FetchOptions {
  /** The version that we have already. */
  known?: FeedVersion;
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

/** Gives undefined if the feed is still the known one. Throws an InputError that says why it could not be fetched. */
export function fetchFeed(url: URL, options: FetchOptions): Promise<Download | undefined> {
  return withDeadline(FETCH_SECONDS * 1_000, options.signal, (signal) => followRedirects(url, { ...options, signal }));
}

async function followRedirects(first: URL, options: FetchOptions): Promise<Download | undefined> {
  let url = first;
  try {
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await request(url, options);
      if (response.statusCode === 200) {
        const download = await readBody(addAbortSignal(options.signal, response), options.admit);
        return download.version.digest === options.known?.digest ? undefined : download;
      }
      response.destroy();
      if (response.statusCode === 304 && options.known) return undefined;
      url = redirectOf(response, url);
    }
    throw new InputError(`The feed redirects more than ${MAX_REDIRECTS} times.`);
  } catch (error) {
    throw explain(error, url.hostname, options.signal.aborted);
  }
}

function request(url: URL, { allowedHosts, lookup, signal, known }: FetchOptions): Promise<IncomingMessage> {
  const headers = {
    ...HEADERS,
    ...((url.username || url.password) && { authorization: loginOf(url) }),
    ...(known?.etag && { 'if-none-match': known.etag }),
    ...(known?.lastModified && { 'if-modified-since': known.lastModified }),
  };
  const withoutLogin = Object.assign(new URL(url), { username: '', password: '' });
  const get = url.protocol === 'https:' ? getHttps : getHttp;
  return new Promise((resolve, reject) => {
    get(withoutLogin, { ...guardFor(url, allowedHosts, lookup), signal, headers })
      .on('response', resolve)
      // An error after the reply has begun also fails the reading of its body, and is reported there.
      .on('error', reject)
      // On the status 101, Node closes the request with neither a reply nor an error.
      .on('close', () => reject(new InputError(`${url.hostname} answered, but not as a web server that has a file.`)));
  });
}

/** Node would throw on a % that starts no escape, which a password may well have. */
function loginOf({ username, password }: URL): string {
  return `Basic ${Buffer.from(`${decodeLeniently(username)}:${decodeLeniently(password)}`).toString('base64')}`;
}

function redirectOf({ statusCode = 0, headers: { location } }: IncomingMessage, from: URL): URL {
  if (!REDIRECTS.includes(statusCode) || !location) {
    const hint = [401, 403, 404].includes(statusCode) ? ' Check that the address is whole, and still shared.' : '';
    throw new InputError(`${from.hostname} answered with the status ${statusCode}.${hint}`);
  }
  const next = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  const isSafe = next?.protocol === 'https:' || (next?.protocol === 'http:' && from.protocol === 'http:');
  if (!isSafe) throw new InputError(`${from.hostname} redirects to an address that is not https.`);
  const keepsLogin = next.origin === from.origin && !next.username && !next.password;
  return keepsLogin ? Object.assign(next, { username: from.username, password: from.password }) : next;
}

async function readBody(response: IncomingMessage, admit: FetchOptions['admit']): Promise<Download> {
  const hash = createHash('sha256');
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
    hash.update(chunk);
  }

  // The reader takes this buffer over, so it must not come from Node's shared pool.
  const file = Buffer.allocUnsafeSlow(length);
  let filled = 0;
  for (const chunk of chunks) filled += chunk.copy(file, filled);
  const { etag, 'last-modified': lastModified } = response.headers;
  return { file, version: { etag: ifPlain(etag), lastModified: ifPlain(lastModified), digest: hash.digest('hex') } };
}

/** The header will be stored and sent back. */
const ifPlain = (header = ''): string | undefined => (/^[ -~]{1,200}$/.test(header) ? header : undefined);

/** Node's own messages may hold the address that a name led to, so only their codes are passed on. */
function explain(error: unknown, host: string, wasStopped: boolean): unknown {
  if (wasStopped) return new InputError(`${host} did not send the feed within ${FETCH_SECONDS} seconds. ${NO_PROXY}`);
  if (/^DNS lookup .* is not allowed/.test(messageOf(error))) {
    const cure = 'Whoever runs Ringstack can allow it with --allow-feed-host';
    return new InputError(`${host} is a loopback, private or link-local address, or leads to one. ${cure}.`);
  }
  const code = codeOf(error);
  if (code === '') return error;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return new InputError(`The host ${host} was not found. ${NO_PROXY}`);
  if (/CERT|SIGNATURE/.test(code)) return new InputError(`The certificate of ${host} cannot be trusted (${code}).`);
  return new InputError(`The connection to ${host} failed or broke off (${code}). ${NO_PROXY}`);
}
