// Every error leaves as an RFC 9457 problem whose detail says what to do.
import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { InputError } from '../core/input/errors.js';
import { Refusal } from '../service/errors.js';
import type { Log } from '../service/log.js';
import { StoreUnavailable } from '../store/store.js';

export const PROBLEM_TYPE = 'application/problem+json';

const REFUSALS: Record<Refusal['kind'], number> = {
  busy: 503,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'changed-meanwhile': 412,
};

export class HttpError extends Error {
  readonly statusCode: number;
  readonly extra: object;

  constructor(statusCode: number, detail: string, extra: object = {}) {
    super(detail);
    this.statusCode = statusCode;
    this.extra = extra;
  }
}

export function problem(status: number, detail: string, extra?: object): string {
  return JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail, ...extra });
}

export function toHttpError(error: Error & Partial<FastifyError>): HttpError | undefined {
  if (error instanceof HttpError) return error;
  if (error instanceof InputError) return new HttpError(422, error.message, { errors: error.errors });
  if (error instanceof Refusal) return new HttpError(REFUSALS[error.kind], error.message);
  if (error instanceof StoreUnavailable) return new HttpError(503, 'The database is not available. Try again shortly.');
  return error.statusCode && error.statusCode < 500 ? new HttpError(error.statusCode, error.message) : undefined;
}

export function sendProblem(log: Log, error: Error, request: FastifyRequest, reply: FastifyReply): void {
  const known = toHttpError(error);
  // The route's pattern is logged, never the URL, which may hold a caller's number.
  const route = `${request.method} ${request.routeOptions.url}`;
  if (!known) log('error', `${route} failed: ${error.stack}`);
  else if (error instanceof StoreUnavailable) log('warn', `${route}: the database failed: ${error.message}`);

  const { statusCode, message, extra } =
    known ?? new HttpError(500, 'Something failed in Ringstack. Its log says what.');
  if (statusCode === 503) reply.header('retry-after', 1);
  // Hanging up on a client that is still sending would cost it this reply.
  if (statusCode !== 408) reply.removeHeader('connection');
  reply
    .code(statusCode)
    .type(PROBLEM_TYPE)
    .send(problem(statusCode, message, extra));
}

/** For requests that never reach a route. */
export function refuseOnSocket({ code }: { code?: string }, socket: Socket): void {
  const [status, detail] =
    code === 'ERR_HTTP_REQUEST_TIMEOUT'
      ? [408, 'The request came too slowly.']
      : code === 'HPE_HEADER_OVERFLOW'
        ? [431, 'The URL and headers are over 16 KB.']
        : [400, 'This is not a well-formed HTTP request.'];
  const body = problem(status, detail);
  const headers = `content-type: ${PROBLEM_TYPE}\r\ncontent-length: ${body.length}\r\nconnection: close`;
  if (socket.writable) socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`);
  socket.destroy();
}
