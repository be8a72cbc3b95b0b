import type { FastifyReply } from 'fastify';
import type { Page } from '../service/page.js';
import { whenClientLeaves } from './leaving.js';

/** Reads a page, unless the client leaves first, and gives it as `{"<name>": […], "next": …}`. */
export async function sendPage(
  reply: FastifyReply,
  name: string,
  read: (signal: AbortSignal) => Promise<Page>,
): Promise<string> {
  const { items, next } = await read(whenClientLeaves(reply));
  reply.type('application/json; charset=utf-8');
  return `{"${name}":[${items.join(',')}],"next":${JSON.stringify(next)}}`;
}
