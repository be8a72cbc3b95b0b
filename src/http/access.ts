import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { quote } from '../core/input/errors.js';
import type { Clock } from '../core/time/time.js';
import { digest } from '../service/keys.js';
import type { Service } from '../service/service.js';
import type { AccessKey } from '../store/keys.js';
import { refuseStrangers } from './loopback.js';
import { HttpError } from './problems.js';
import { rateLimit } from './rate-limit.js';

const MIN_TOKEN_LENGTH = 24;
const PHONE_KEY_REQUESTS_PER_MINUTE = 1_000;
export const NO_TOKEN = 'Send the admin token or a key as "Authorization: Bearer <token>", or as a Basic password.';

export function checkToken(token: string): void {
  if (token.length >= MIN_TOKEN_LENGTH && /^[!-~]+$/.test(token)) return;
  throw new Error(
    `RINGSTACK_TOKEN must be at least ${MIN_TOKEN_LENGTH} ASCII characters with no space. Make one with: openssl rand -hex 24`,
  );
}

export function controlAccess(
  app: FastifyInstance,
  { keys, phones }: Service,
  { token, origins, clock }: { token: string | undefined; origins: string[]; clock: Clock },
): void {
  app.decorateRequest('accessKey', null);
  if (token === undefined) {
    app.addHook('onRequest', (request) => refuseStrangers(request, origins));
    return;
  }

  const waitFor = rateLimit(PHONE_KEY_REQUESTS_PER_MINUTE, clock);
  const adminDigest = digest(token);

  app.addHook('onRequest', async (request, reply) => {
    const { access = [], isPolicy } = request.routeOptions.config;
    if (access === 'public' || (request.is404 && !request.url.startsWith('/v1'))) return;
    if (!request.headers.authorization) challenge(request, reply);
    // Comparing hashes lets the time it takes reveal nothing of the token.
    const [presented = '', ...others] = presentedTokens(request).map(digest);
    if ([presented, ...others].includes(adminDigest)) return;
    const key = (await keys.find(presented, access.includes('switch'))) ?? challenge(request, reply);
    request.accessKey = { ...key, digest: presented };
    if (key.role === 'admin') return;

    const seconds = key.role === 'phone' ? waitFor(presented) : 0;
    if (seconds > 0) {
      reply.header('retry-after', seconds);
      throw new HttpError(
        429,
        `A phone key may make ${PHONE_KEY_REQUESTS_PER_MINUTE} requests a minute. Wait ${seconds} seconds.`,
      );
    }
    // Which routes exist is public, and says nothing of any phone.
    if (request.is404) return;
    if (!access.includes(key.role)) forbid(key);
    const { id } = request.params as { id?: string };
    if (id === undefined) return;
    if (!isPolicy) requirePhone(request, id);
    else if (!(await phones.get(key.phone ?? '')).policies.includes(id)) forbid(key);
  });
}

/** Refuses a phone key that reaches for another phone, before anything shows whether that phone exists. */
export function requirePhone({ accessKey }: FastifyRequest, id: string): void {
  if (accessKey?.role === 'phone' && accessKey.phone !== id) forbid(accessKey);
}

function forbid({ role, phone }: AccessKey): never {
  if (role === 'pbx')
    throw new HttpError(
      403,
      'A pbx key may only post to advertise, sip, disposition and outgoing, and switch quiet mode. Use another key.',
    );
  if (phone === null)
    throw new HttpError(
      403,
      'A switch key may only post to advertise, sip, disposition and outgoing. Use another key.',
    );
  throw new HttpError(403, `This key reaches only the phone ${quote(phone)}. Use an admin key for the rest.`, {
    phone,
  });
}

/**
 * Basic holds "user:token", but some generated clients put only the token there.
 * No key has a colon in it. The admin token may, so a value with one can be read in both ways.
 */
function presentedTokens({ headers }: FastifyRequest): string[] {
  const [, scheme, credentials = ''] = /^(bearer|basic) +(\S+) *$/i.exec(headers.authorization ?? '') ?? [];
  if (scheme?.toLowerCase() !== 'basic') return [credentials];
  const whole = Buffer.from(credentials, 'base64').toString();
  const colon = whole.indexOf(':');
  return colon < 0 ? [whole] : [whole.slice(colon + 1), whole];
}

function challenge({ headers }: FastifyRequest, reply: FastifyReply): never {
  // Some PBXs send Basic only when asked. A browser that is asked keeps the password, and lends it to other pages' forms.
  const isBrowser = headers['user-agent']?.startsWith('Mozilla/');
  reply.header(
    'www-authenticate',
    isBrowser ? 'Bearer realm="ringstack"' : ['Bearer realm="ringstack"', 'Basic realm="ringstack"'],
  );
  throw new HttpError(401, headers.authorization ? `The token is wrong or has been revoked. ${NO_TOKEN}` : NO_TOKEN);
}
