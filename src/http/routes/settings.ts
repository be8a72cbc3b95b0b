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
import { NO_SETTINGS } from '../../core/rules/settings.js';
import type { Service } from '../../service/service.js';
import { changeRuleset, tagged, termsOf } from '../changing.js';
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
    whole: withExample(PhoneInput, { name: 'Alice', number: '+12025550100', timeZone: 'America/New_York' }),
    patch: withExample(PhonePatch, { name: "Alice's desk" }),
    clearedByPut: NO_SETTINGS,
    deleting: 'Delete a phone with its contacts, calls and keys',
  },
  policy: {
    plural: 'policies',
    page: PolicyPage,
    whole: withExample(PolicyInput, { name: 'Office', region: 'US', timeZone: 'America/New_York' }),
    patch: withExample(PolicyPatch, { name: 'Head office' }),
    clearedByPut: { name: null, region: null, timeZone: null },
    deleting: 'Delete a policy that no phone includes',
  },
};

export function settingsRoutes(
  api: Api,
  { noun, url, id, rulesets, reply: view, read, write, names }: OwnerKind,
  { changes }: Service,
): void {
  const { plural, page, whole, patch, clearedByPut, deleting } = KINDS[noun];
  const params = Closed(id);
  const config = { ...write, isChange: true };

  api.put(url, {
    config,
    schema: {
      ...names({ phone: 'putPhone', policy: 'putPolicy' }, 'Phones'),
      summary: `Create a ${noun}, or replace its settings`,
      description: `Choose any id for the ${noun}. If it exists already, settings that are left out are cleared, but its rules and any \`policies\` stay. To create only, send \`If-None-Match: *\`.`,
      params,
      body: whole,
      response: { 200: view, 201: view },
    },
    handler({ body }, reply) {
      const input = { ...clearedByPut, ...body };
      return changeRuleset(changes, reply, { input, edit: (draft) => draft.configure(input), mayCreate: true });
    },
  });

  api.get(url, {
    config: read,
    schema: {
      ...names({ phone: 'getPhone', policy: 'getPolicy' }, 'Phones'),
      summary: `Read a ${noun}`,
      params,
      response: { 200: view },
    },
    handler: async (request, reply) => tagged(reply, await rulesets.get(request.params.id)),
  });

  api.patch(url, {
    config,
    schema: {
      ...names({ phone: 'patchPhone', policy: 'patchPolicy' }, 'Phones'),
      summary: 'Change some settings',
      description: 'Send only the settings to change, and null to clear one.',
      consumes: ['application/json', 'application/merge-patch+json'],
      params,
      body: patch,
      response: { 200: view },
    },
    handler({ body }, reply) {
      const input = { ...body, strategies: body.strategies === null ? [] : body.strategies };
      return changeRuleset(changes, reply, { input, edit: (draft) => draft.configure(input) });
    },
  });

  api.delete(url, {
    config,
    // Last on the page, so that every example above it has what it needs.
    schema: {
      ...names({ phone: 'deletePhone', policy: 'deletePolicy' }, 'Clean up'),
      summary: deleting,
      params,
      response: { 204: NoContent },
    },
    async handler({ params }, reply) {
      await rulesets.delete(params.id, termsOf(reply));
      return reply.code(204).send();
    },
  });

  api.get(`/v1/${plural}`, {
    schema: {
      ...names({ phone: 'listPhones', policy: 'listPolicies' }, 'Phones'),
      summary: `List ${plural}`,
      querystring: PageQuery,
      response: { 200: page },
    },
    handler: ({ query }, reply) => sendPage(reply, plural, (signal) => rulesets.list({ ...query, signal })),
  });
}
