import type { FastifyReply } from 'fastify';
import { HttpError } from './problems.js';

/** A signal that is aborted when the client has gone, so that long work for it can stop. */
export function whenClientLeaves({ raw }: FastifyReply): AbortSignal {
  const leaving = new AbortController();
  const abort = (): void => {
    if (!raw.writableEnded) leaving.abort(new HttpError(400, 'The connection closed before the reply was ready.'));
  };
  if (raw.destroyed) abort();
  raw.once('close', abort);
  return leaving.signal;
}
