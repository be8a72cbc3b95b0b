import Type from 'typebox';
import {
  Closed,
  Nullable,
  PhoneInput,
  PolicyInput,
  policyFields,
  StackInput,
  settingsFields,
} from '../../core/input/schemas.js';
import { change, replyTo, tagged, targetOf } from '../changing.js';
import type { OwnerKind } from '../owners.js';
import { sendPage } from '../paging.js';
import { NoContent, PhonePage, PolicyPage } from '../replies.js';
import { PageQuery, withExample } from '../requests.js';
import type { Api } from '../types.js';

const clearable = { strategies: Type.Optional(Nullable(StackInput)) };
const PhonePatch = Closed({ ...settingsFields, ...clearable }, { title: 'PhonePatch' });
const PolicyPatch = Closed({ ...policyFields, ...clearable }, { title: 'PolicyPatch' });

const KINDS = {
  phone: {
    plural: 'phones',
    page: PhonePage,
    input: withExample(PhoneInput, { name: 'Alice', number: '+12025550100', timeZone: 'America/New_York' }),
    patch: withExample(PhonePatch, { name: "Alice's desk" }),
    deleting: 'Delete a phone with its contacts, calls and keys',
  },
  policy: {
    plural: 'policies',
    page: PolicyPage,
    input: withExample(PolicyInput, { name: 'Office', region: 'US', timeZone: 'America/New_York' }),
    patch: withExample(PolicyPatch, { name: 'Head office' }),
    deleting: 'Delete a policy that no phone includes',
  },
};

export function settingsRoutes(
  api: Api,
  { noun, url, id, rulesets, reply: view, read, write, names }: OwnerKind,
): void {
  const { plural, page, input, patch, deleting } = KINDS[noun];
  const params = Closed(id);
  const config = { ...write, isChange: true };

  api.put(url, {
    config,
    schema: {
      ...names('putPhone', 'Phones'),
      summary: `Create a ${noun}, or replace its settings`,
      description:
        'Settings that are left out are cleared, but the stack and any `policies` stay. To create only, send `If-None-Match: *`.',
      params,
      body: input,
      response: { 200: view, 201: view },
    },
    handler: async ({ body }, reply) => replyTo(reply, await rulesets.put(targetOf(reply), body)),
  });

  api.get(url, {
    config: read,
    schema: { ...names('getPhone', 'Phones'), summary: `Read a ${noun}`, params, response: { 200: view } },
    handler: async (request, reply) => tagged(reply, await rulesets.get(request.params.id)),
  });

  api.patch(url, {
    config,
    schema: {
      ...names('patchPhone', 'Phones'),
      summary: 'Change some settings',
      description: 'A JSON merge patch: null clears a setting.',
      consumes: ['application/json', 'application/merge-patch+json'],
      params,
      body: patch,
      response: { 200: view },
    },
    handler: ({ body }, reply) =>
      change(rulesets, reply, body, (each) =>
        each.configure({ ...body, strategies: body.strategies === null ? [] : body.strategies }),
      ),
  });

  api.delete(url, {
    config,
    // Last on the page, so that every example above it has what it needs.
    schema: { ...names('deletePhone', 'Clean up'), summary: deleting, params, response: { 204: NoContent } },
    async handler(_request, reply) {
      await rulesets.delete(targetOf(reply));
      return reply.code(204).send();
    },
  });

  api.get(`/v1/${plural}`, {
    schema: {
      ...names('listPhones', 'Phones'),
      summary: `List ${plural}`,
      querystring: PageQuery,
      response: { 200: page },
    },
    handler: ({ query }, reply) => sendPage(reply, plural, (signal) => rulesets.list({ ...query, signal })),
  });
}
