// Reads bodies as people send them: `curl -d` calls JSON a form, and some clients call nothing JSON.
import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { InputError, messageOf } from '../core/input/errors.js';
import { exampleOf } from '../core/input/explain.js';
import { LARGE, turn } from '../runtime/turns.js';
import { storedIdIn } from './owners.js';
import { HttpError } from './problems.js';
import { fromText } from './validation.js';

export const FORM = 'application/x-www-form-urlencoded';
export const MEGABYTE = 1_024 * 1_024;

export interface BodyLimits {
  megabytes: number;
  seconds: number;
}

const JSON_LIMITS: BodyLimits = { megabytes: 1, seconds: 10 };
const MAX_DEPTH = 32;

/** The most that a body can turn out to hold. */
function expectedBytes({ headers }: IncomingMessage, { megabytes }: BodyLimits): number {
  const bytes = Number(headers['content-length'] ?? (headers['transfer-encoding'] ? megabytes * MEGABYTE : 0));
  if (bytes > megabytes * MEGABYTE) throw tooLarge(megabytes);
  return bytes;
}

const tooLarge = (megabytes: number): Error =>
  new HttpError(413, `The body is over the limit of ${megabytes} MB. Send less at once.`);

/** `admit` hears of each chunk's size, and may give a reason to refuse it. */
export function readBody(
  stream: IncomingMessage,
  limits: BodyLimits,
  admit?: (bytes: number) => Error | undefined,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const expected = expectedBytes(stream, limits);
    // A client may declare more than it sends, so it gets all the room only after a megabyte. Pages take no memory
    // until they are written, and joining 64 MB at the end would hold up calls.
    let body = Buffer.allocUnsafeSlow(0);
    let length = 0;
    const refuse = (error: Error): void => {
      clearTimeout(timer);
      stream.removeAllListeners('data').removeAllListeners('end').resume();
      reject(error);
    };
    const timer = setTimeout(
      () => refuse(new HttpError(408, `The body did not arrive within ${limits.seconds} seconds.`)),
      limits.seconds * 1_000,
    );
    stream.on('data', (chunk: Buffer) => {
      const needed = length + chunk.length;
      const refusal = needed > expected ? tooLarge(limits.megabytes) : admit?.(chunk.length);
      if (refusal) return refuse(refusal);
      if (needed > body.length) {
        const larger = Buffer.allocUnsafeSlow(needed > MEGABYTE ? expected : Math.min(expected, MEGABYTE));
        body.copy(larger, 0, 0, length);
        body = larger;
      }
      length += chunk.copy(body, length);
    });
    stream.on('error', () => refuse(new HttpError(400, 'The connection closed before the body was complete.')));
    stream.on('end', () => {
      clearTimeout(timer);
      resolve(body.subarray(0, length));
    });
  });
}

/** Makes the routes of a scope leave their bodies unread, whatever the content type, for `readBody` to take. */
export function takeBodiesAsFiles(
  scope: Pick<FastifyInstance, 'removeAllContentTypeParsers' | 'addContentTypeParser'>,
): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _stream, done) => done(null));
}

/** A small body comes with its headers, and then needs no listeners and no timer. */
function takeArrived(stream: IncomingMessage): Buffer | undefined {
  const length = Number(stream.headers['content-length']);
  return length > 0 && length <= MEGABYTE && length === stream.readableLength ? stream.read() : undefined;
}

export async function parseBody(request: FastifyRequest, stream: IncomingMessage): Promise<unknown> {
  const bytes = takeArrived(stream) ?? (await readBody(stream, JSON_LIMITS));
  if (bytes.length > LARGE) await turn(laneOf(request));
  const text = bytes.toString().trim();
  if (text === '' || request.is404) return {};
  const { schema, config } = request.routeOptions;
  if (!schema?.body) {
    if (/^\{\s*\}$/.test(text)) return {};
    throw new InputError(`This operation takes no body. ${config.advice ?? 'Send none.'}`);
  }

  const meant = config.words?.get(text.toLowerCase().replace(/^"(.*)"$/, '$1'));
  if (meant) return { ...meant };

  // A caller's name may come in any encoding, and must not cost the call. Settings must not be garbled.
  if (!config.isCall && !isUtf8(bytes)) throw new HttpError(400, 'The body is not UTF-8. Send JSON in UTF-8.');
  // Asterisk cannot take back a content type that the user's dialplan has set, so a form may be called JSON.
  const isCalledJson = request.headers['content-type']?.includes('json');
  const isJson = /^[{[]/.test(text) || (isCalledJson && !/^\w+=/.test(text));
  if (!isJson && schema.consumes?.includes(FORM))
    return fromText(schema.body, Object.fromEntries(new URLSearchParams(text)));

  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new HttpError(
      400,
      `The body is not valid JSON: ${messageOf(error)}. Write it like this: ${exampleOf(schema.body)}`,
    );
  }
  if (bytes.length > LARGE) await turn(laneOf(request));
  if (isDeeperThan(MAX_DEPTH, value))
    throw new InputError(`The JSON is nested over ${MAX_DEPTH} levels deep. Flatten it.`);
  return value;
}

/** The phone or policy in the path takes its own turns. Other routes have one lane each. */
function laneOf(request: FastifyRequest): string {
  const hasOwner = (request.params as { id?: string }).id !== undefined;
  return hasOwner ? storedIdIn(request) : (request.routeOptions.url ?? 'unknown routes');
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => isDeeperThan(levels - 1, child));
}
