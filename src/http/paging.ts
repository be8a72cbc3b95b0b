import type { FastifyReply } from 'fastify';
import type { Page } from '../service/page.js';
import { HttpError } from './problems.js';

/** Reads a page, unless the client leaves first, and gives it as `{"<name>": […], "next": …}`. */
export async function sendPage(
  reply: FastifyReply,
  name: string,
  read: (signal: AbortSignal) => Promise<Page>,
): Promise<string> {
  const reading = new AbortController();
  const stop = (): void => reading.abort(new HttpError(400, 'The connection closed before the page was read.'));
  if (reply.raw.destroyed) stop();
  reply.raw.once('close', stop);

  const { items, next } = await read(reading.signal);
  reply.type('application/json; charset=utf-8');
  return `{"${name}":[${items.join(',')}],"next":${JSON.stringify(next)}}`;
}
