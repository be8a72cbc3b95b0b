import Type from 'typebox';
import { Closed, Nullable, PhoneInput, StackInput, settingsFields } from '../../core/input/schemas.js';
import type { Service } from '../../service/service.js';
import { NoContent, Phone, PhonePage } from '../replies.js';
import { PageQuery, PHONE, PhonePath, withExample } from '../requests.js';
import { change, tagged, targetOf } from '../revisions.js';
import type { Api } from '../types.js';

const PhonePatch = Closed(
  { ...settingsFields, strategies: Type.Optional(Nullable(StackInput)) },
  { title: 'PhonePatch' },
);

export function phoneRoutes(api: Api, { phones }: Service): void {
  const tags = ['Phones'];

  api.put(PHONE, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'putPhone',
      tags,
      summary: 'Create a phone, or replace its settings',
      description:
        'Settings that are left out are cleared. With no `strategies`, the stack stays. To create only, send `If-None-Match: *`.',
      params: PhonePath,
      body: withExample(PhoneInput, { name: 'Alice', number: '+12025550100', timeZone: 'America/New_York' }),
      response: { 200: Phone, 201: Phone },
    },
    async handler(request, reply) {
      const { result, created } = await phones.put(targetOf(request), request.body);
      return tagged(reply.code(created ? 201 : 200), result);
    },
  });

  api.get(PHONE, {
    config: { access: ['phone'] },
    schema: { operationId: 'getPhone', tags, summary: 'Read a phone', params: PhonePath, response: { 200: Phone } },
    handler: async (request, reply) => tagged(reply, await phones.get(request.params.id)),
  });

  api.patch(PHONE, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'patchPhone',
      tags,
      summary: 'Change some settings',
      description: 'A JSON merge patch: null clears a setting.',
      consumes: ['application/json', 'application/merge-patch+json'],
      params: PhonePath,
      body: withExample(PhonePatch, { name: "Alice's desk" }),
      response: { 200: Phone },
    },
    handler: ({ body }, reply) =>
      change(phones, reply, (phone) =>
        phone.configure({ ...body, strategies: body.strategies === null ? [] : body.strategies }),
      ),
  });

  api.delete(PHONE, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'deletePhone',
      // Last on the page, so that every example above it has its phone.
      tags: ['Clean up'],
      summary: 'Delete a phone with its contacts, calls and keys',
      params: PhonePath,
      response: { 204: NoContent },
    },
    async handler(request, reply) {
      await phones.delete(targetOf(request));
      return reply.code(204).send();
    },
  });

  api.get('/v1/phones', {
    schema: {
      operationId: 'listPhones',
      tags,
      summary: 'List phones',
      querystring: PageQuery,
      response: { 200: PhonePage },
    },
    async handler(request) {
      const { items, next } = await phones.list(request.query);
      return { phones: items, next };
    },
  });
}
