import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Phone } from '../core/phone.js';
import type { Phones, Target } from '../service/phones.js';

type PhoneRequest = Pick<FastifyRequest, 'headers'> & { params: { id: string } };
type Reply = FastifyReply & { request: PhoneRequest };

/** The phone in the path, at the revisions that If-Match and If-None-Match allow. */
export function targetOf({ params: { id }, headers }: PhoneRequest): Target {
  const bytes = headers['transfer-encoding'] ? Infinity : Number(headers['content-length'] ?? 0);
  return { id, bytes, accepts: matching(headers['if-match']), refuses: matching(headers['if-none-match']) };
}

function matching(header: string | undefined): ((revision: number) => boolean) | undefined {
  // A proxy that compresses a reply marks its ETag as weak or adds -gzip, and a shell eats its quotes.
  const tags = header?.split(',').map((tag) => tag.trim().replace(/^W\/|"|[-;]+[a-z]+"?$/g, ''));
  return tags && ((revision) => tags.includes('*') || tags.includes(String(revision)));
}

export function tagged<T extends { revision: number }>(reply: FastifyReply, subject: T): T {
  reply.header('etag', `"${subject.revision}"`);
  return subject;
}

/** Edits the phone in the path, and gives what `edit` returns. */
export async function change<T>(phones: Phones, reply: Reply, edit: (phone: Phone) => T): Promise<T> {
  return tagged(reply, await phones.change(targetOf(reply.request), reply.request.body, edit)).result;
}
