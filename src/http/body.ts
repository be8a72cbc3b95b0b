// Reads bodies as people send them: `curl -d` calls JSON a form, and some clients call nothing JSON.
import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';
import { InputError, messageOf } from '../core/errors.js';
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

export function readBody(stream: IncomingMessage, { megabytes, seconds }: BodyLimits): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    const timer = setTimeout(() => refuse(408, `The body did not arrive within ${seconds} seconds.`), seconds * 1_000);
    const refuse = (status: number, detail: string): void => {
      clearTimeout(timer);
      chunks.length = 0;
      stream.removeAllListeners('data').removeAllListeners('end').resume();
      reject(new HttpError(status, detail));
    };
    const checkSize = (bytes: number): void => {
      if (bytes > megabytes * MEGABYTE)
        refuse(413, `The body is over the limit of ${megabytes} MB. Send less at once.`);
    };
    stream.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      length += chunk.length;
      checkSize(length);
    });
    stream.on('error', () => refuse(400, 'The connection closed before the body was complete.'));
    stream.on('end', () => {
      clearTimeout(timer);
      resolve(Buffer.concat(chunks.splice(0)));
    });
    checkSize(Number(stream.headers['content-length']));
  });
}

/** A small body comes with its headers, and then needs no listeners and no timer. */
function takeArrived(stream: IncomingMessage): Buffer | undefined {
  const length = Number(stream.headers['content-length']);
  return length > 0 && length <= MEGABYTE && length === stream.readableLength ? stream.read() : undefined;
}

export async function parseBody(request: FastifyRequest, stream: IncomingMessage): Promise<unknown> {
  const bytes = takeArrived(stream) ?? (await readBody(stream, JSON_LIMITS));
  const text = bytes.toString().trim();
  if (text === '' || request.is404) return {};
  const { schema } = request.routeOptions;
  if (!schema?.body) {
    if (/^\{\s*\}$/.test(text)) return {};
    throw new InputError('This operation takes no body. Send none.');
  }

  // A caller's name may come in any encoding, and must not cost the call. Settings must not be garbled.
  const isCall = schema.consumes?.includes(FORM);
  if (!isCall && !isUtf8(bytes)) throw new HttpError(400, 'The body is not UTF-8. Send JSON in UTF-8.');
  const isJson = /^[{[]/.test(text) || request.headers['content-type']?.includes('json');
  if (isCall && !isJson) return fromText(schema.body, Object.fromEntries(new URLSearchParams(text)));

  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, `The body is not valid JSON: ${messageOf(error)}.`);
  }
  if (isDeeperThan(MAX_DEPTH, value))
    throw new InputError(`The JSON is nested over ${MAX_DEPTH} levels deep. Flatten it.`);
  return value;
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => isDeeperThan(levels - 1, child));
}
