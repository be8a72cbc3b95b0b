// Phones and policies both own settings, a stack and a book, and share the routes for them.
import type { FastifyContextConfig, FastifyRequest } from 'fastify';
import type { TSchema } from 'typebox';
import { Id } from '../core/input/schemas.js';
import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import type { Rulesets } from '../service/rulesets.js';
import type { Service } from '../service/service.js';
import { storedIdOfPolicy } from '../store/policies.js';
import * as replies from './replies.js';
import { PHONE, phoneId, withExample } from './requests.js';

export interface OwnerKind {
  noun: 'phone' | 'policy';
  url: string;
  id: typeof phoneId;
  rulesets: Rulesets<Phone | Policy>;
  reply: TSchema;
  /** Who may read its settings and stack. */
  read: FastifyContextConfig;
  /** Who may use all its other routes. */
  write: FastifyContextConfig;
  /** An operation's id and tags. Generated clients name their methods after the ids, so these never change. */
  names(ids: OperationIds, tagForPhones: string): { operationId: string; tags: string[] };
}

type OperationIds = Record<OwnerKind['noun'], string>;

const POLICY = '/v1/policies/:id';
/** `access` lists the roles besides admins. */
const ADMINS_ONLY: FastifyContextConfig = { access: [] };

/** The stored id of the phone or policy in a request's path. */
export function storedIdIn({ params, routeOptions }: FastifyRequest): string {
  const { id } = params as { id: string };
  return routeOptions.url?.startsWith(POLICY) ? storedIdOfPolicy(id) : id;
}

export const phoneOwner = ({ phones }: Service): OwnerKind => ({
  noun: 'phone',
  url: PHONE,
  id: phoneId,
  rulesets: phones,
  reply: replies.Phone,
  read: { access: ['phone'] },
  write: { access: ['phone'] },
  names: (ids, tag) => ({ operationId: ids.phone, tags: [tag] }),
});

export const policyOwner = ({ policies }: Service): OwnerKind => ({
  noun: 'policy',
  url: POLICY,
  id: { id: withExample(Id, 'office') },
  rulesets: policies,
  reply: replies.Policy,
  read: { access: ['phone'], isPolicy: true },
  write: ADMINS_ONLY,
  names: (ids, tag) => ({ operationId: ids.policy, tags: [tag === 'Clean up' ? tag : 'Policies'] }),
});
