// Phones and policies both own settings, a stack and a book, and share the routes for them.
import type { FastifyContextConfig } from 'fastify';
import type { TSchema } from 'typebox';
import { Id } from '../core/input/schemas.js';
import type { Phone } from '../core/phone.js';
import type { Policy } from '../core/policy.js';
import type { Rulesets } from '../service/rulesets.js';
import type { Service } from '../service/service.js';
import * as replies from './replies.js';
import { PHONE, phoneId, withExample } from './requests.js';

export interface OwnerKind {
  noun: 'phone' | 'policy';
  url: string;
  id: typeof phoneId;
  rulesets: Rulesets<Phone | Policy>;
  reply: TSchema;
  /** For reading its settings and stack, and for all else. */
  read: FastifyContextConfig;
  write: FastifyContextConfig;
  /** An operation's id and tags, from those that it has for a phone. */
  names(operationId: string, tag: string): { operationId: string; tags: string[] };
}

export const phoneOwner = ({ phones }: Service): OwnerKind => ({
  noun: 'phone',
  url: PHONE,
  id: phoneId,
  rulesets: phones,
  reply: replies.Phone,
  read: { access: ['phone'] },
  write: { access: ['phone'] },
  names: (operationId, tag) => ({ operationId, tags: [tag] }),
});

export const policyOwner = ({ policies }: Service): OwnerKind => ({
  noun: 'policy',
  url: '/v1/policies/:id',
  id: { id: withExample(Id, 'office') },
  rulesets: policies,
  reply: replies.Policy,
  read: { access: ['phone'], isPolicy: true },
  write: {},
  names: (operationId, tag) => ({
    operationId: operationId.includes('Phone')
      ? operationId.replace('Phones', 'Policies').replace('Phone', 'Policy')
      : `${operationId}InPolicy`,
    tags: [tag === 'Clean up' ? tag : 'Policies'],
  }),
});
