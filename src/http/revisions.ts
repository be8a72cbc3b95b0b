import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import type { Input } from '../service/input.js';
import type { Rulesets } from '../service/rulesets.js';
import type { Target } from '../service/target.js';

type PhoneRequest = Pick<FastifyRequest, 'headers' | 'accessKey'> & { params: { id: string } };
type Reply = FastifyReply & { request: PhoneRequest };

/** The phone or policy in the path, at the revisions that If-Match and If-None-Match allow. */
export function targetOf({ params: { id }, headers, accessKey }: PhoneRequest): Target {
  const bytes = headers['transfer-encoding'] ? Infinity : Number(headers['content-length'] ?? 0);
  return {
    id,
    bytes,
    hasPhoneKey: accessKey?.role === 'phone',
    ifMatch: matching(headers['if-match']),
    ifNoneMatch: matching(headers['if-none-match']),
  };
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

/** Edits the phone or policy in the path, and gives what `edit` returns. `input` is all that `edit` will read. */
export async function change<T extends Phone | Policy, R>(
  rulesets: Rulesets<T>,
  reply: Reply,
  input: Input,
  edit: (ruleset: T) => R,
): Promise<R> {
  return tagged(reply, await rulesets.change(targetOf(reply.request), input, edit)).result;
}
