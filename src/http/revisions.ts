import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Phone } from '../core/phone.js';
import type { Target } from '../service/phones.js';

/** The phone in the path, at the revisions that If-Match allows. */
export function targetOf({
  params: { id },
  headers,
}: Pick<FastifyRequest, 'headers'> & { params: { id: string } }): Target {
  // A proxy that compresses a reply marks its ETag as weak, and a shell eats its quotes.
  const tags = headers['if-match']?.split(',').map((tag) => tag.trim().replace(/^W\/|"/g, ''));
  return tags ? { id, accepts: (revision) => tags.includes('*') || tags.includes(String(revision)) } : { id };
}

export function tagged(reply: FastifyReply, phone: Phone): Phone {
  reply.header('etag', `"${phone.revision}"`);
  return phone;
}
