// What all the routes that change a phone or a policy share: If-Match, ETag, dry runs and warnings.
import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import Type from 'typebox';
import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import { Ruleset } from '../core/ruleset.js';
import type { Changed } from '../service/changes/changes.js';
import type { Input } from '../service/changes/input.js';
import type { Target } from '../service/changes/target.js';
import type { Rulesets } from '../service/rulesets.js';
import { whenClientLeaves } from './leaving.js';

type PhoneRequest = Pick<FastifyRequest, 'headers' | 'accessKey' | 'query'> & { params: { id: string } };
type Reply = FastifyReply & { request: PhoneRequest };

const DryRun = Type.Boolean({
  description: 'Only try it. The reply also has `warnings`, and the `impact` on past calls.',
});

/** An `onRoute` hook that lets every change be a dry run. */
export function offerDryRun({ config, schema }: RouteOptions): void {
  if (!config?.isChange || !schema) return;
  const query = schema.querystring as { properties?: object } | undefined;
  schema.querystring = { ...query, properties: { ...query?.properties, dryRun: DryRun } };
}

/** The phone or policy in the path, and the terms that the request sets for changing it. */
export function targetOf(reply: Reply): Target {
  const { params, headers, accessKey, query } = reply.request;
  const isDryRun = (query as { dryRun?: boolean }).dryRun === true;
  return {
    id: params.id,
    bytes: headers['transfer-encoding'] ? Infinity : Number(headers['content-length'] ?? 0),
    hasPhoneKey: accessKey?.role === 'phone',
    ...preconditionsOf(headers),
    isDryRun,
    signal: isDryRun ? whenClientLeaves(reply) : undefined,
  };
}

/** Whether a header names a revision, or a contact's tag. Undefined if the request has no such header. */
type Matching = ((tag: number | string) => boolean) | undefined;

export function preconditionsOf(headers: FastifyRequest['headers']): { ifMatch: Matching; ifNoneMatch: Matching } {
  return { ifMatch: matching(headers['if-match']), ifNoneMatch: matching(headers['if-none-match']) };
}

function matching(header: string | undefined): Matching {
  // A proxy that compresses a reply marks its ETag as weak or adds -gzip, and a shell eats its quotes.
  const tags = header?.split(',').map((tag) => tag.trim().replace(/^W\/|"|[-;]+[a-z]+"?$/g, ''));
  return tags && ((tag) => tags.includes('*') || tags.includes(String(tag)));
}

export function tagged<T extends { revision: number }>(reply: FastifyReply, subject: T): T {
  reply.header('etag', `"${subject.revision}"`);
  return subject;
}

/** The reply to a change: what was edited, with any warnings and a dry run's impact. */
export function replyTo(reply: FastifyReply, changed: Changed<object>): object {
  const { result, created, warnings, impact } = tagged(reply, changed);
  if (created) reply.code(201);
  return { ...(result instanceof Ruleset ? (result as Phone | Policy).toJSON() : result), warnings, impact };
}

/** Edits the phone or policy in the path, and replies with what `edit` returns. `input` is all that `edit` will read. */
export async function change<T extends Phone | Policy>(
  rulesets: Rulesets<T>,
  reply: Reply,
  input: Input,
  edit: (ruleset: T) => object,
): Promise<object> {
  return replyTo(reply, await rulesets.change(targetOf(reply), input, edit));
}
