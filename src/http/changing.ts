// What all the routes that change a phone or a policy share: If-Match, ETag, dry runs and warnings.
import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import Type from 'typebox';
import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import type { Change, Changes } from '../service/changes/changes.js';
import type { Terms } from '../service/changes/terms.js';
import { whenClientLeaves } from './leaving.js';
import { storedIdIn } from './owners.js';
import { HttpError } from './problems.js';

const DryRun = Type.Boolean({
  // An empty value would otherwise count as absent, and the change would be made for real.
  'x-refuses-empty': true,
  description: 'Only try it. The reply also has `warnings`, and the `impact` on past calls and the week ahead.',
});

/** An `onRoute` hook that lets every change be a dry run. */
export function offerDryRun({ config, schema }: RouteOptions): void {
  if (!config?.isChange || !schema) return;
  const query = schema.querystring as { properties?: object } | undefined;
  schema.querystring = { ...query, properties: { ...query?.properties, dryRun: DryRun } };
}

/** What a route says of its change. The request itself says the rest. */
type Edit<T extends Phone | Policy> = Pick<Change<T>, 'edit' | 'mayCreate'> &
  Partial<Pick<Change<T>, 'input' | 'bytes'>>;

/** Changes the phone or policy in the path, and replies with all of it. */
export async function changeRuleset(
  changes: Changes,
  reply: FastifyReply,
  edit: Edit<Phone | Policy>,
): Promise<object> {
  const { draft, created, storedRevision, warnings, notes, impact } = await changes.apply({
    ...changeIn(reply),
    ...edit,
  });
  if (created) reply.code(201);
  setTag(reply, storedRevision);
  return { ...draft.toJSON(), warnings, notes, impact };
}

/** Changes the phone in the path, and replies with its quiet mode alone. */
export async function changeQuietMode(changes: Changes, reply: FastifyReply, edit: Edit<Phone>): Promise<object> {
  const change = { ...changeIn(reply), ...edit, skipsWarnings: true };
  const { draft, storedRevision, warnings, notes, impact } = await changes.apply(change);
  setTag(reply, storedRevision);
  return { ...draft.quiet, warnings, notes, impact };
}

function changeIn(reply: FastifyReply): Omit<Change<Phone | Policy>, 'edit'> {
  const { headers } = reply.request;
  const bytes = headers['transfer-encoding'] ? Infinity : Number(headers['content-length'] ?? 0);
  return { storedId: storedIdIn(reply.request), terms: termsOf(reply), input: {}, bytes };
}

export function termsOf(reply: FastifyReply): Terms {
  const { method, headers, accessKey, query } = reply.request;
  const isDryRun = (query as { dryRun?: boolean }).dryRun === true;
  if (isDryRun && accessKey?.role === 'pbx')
    throw new HttpError(403, 'A dry run shows past calls, which a pbx key may not read. Use another key.');
  return {
    hasPhoneKey: accessKey?.role === 'phone',
    ...preconditionsOf(headers),
    isDelete: method === 'DELETE',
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
  setTag(reply, subject.revision);
  return subject;
}

function setTag(reply: FastifyReply, revision: number | undefined): void {
  if (revision !== undefined) reply.header('etag', `"${revision}"`);
}
