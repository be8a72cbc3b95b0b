import Type from 'typebox';
import { Closed, ContactInput, Id } from '../../core/input/schemas.js';
import type { Service } from '../../service/service.js';
import { Contact, ContactPage, NoContent } from '../replies.js';
import { PageQuery, PHONE, PhonePath, phoneId, withExample } from '../requests.js';
import type { Api } from '../types.js';

const ContactsQuery = Closed({
  q: Type.Optional(Type.String({ maxLength: 256, description: 'Part of a name or of a number.' })),
  ...PageQuery.properties,
});

export function contactRoutes(api: Api, { books }: Service): void {
  const tags = ['Contacts'];
  const url = `${PHONE}/contacts/:contactId`;
  const params = Closed({ ...phoneId, contactId: withExample(Id, 'mum') });

  api.put(url, {
    config: { access: ['phone'] },
    schema: {
      operationId: 'putContact',
      tags,
      summary: 'Create or replace a contact',
      params,
      body: withExample(ContactInput, { name: 'Mum', numbers: ['(202) 555-0177'], groups: ['Family'] }),
      response: { 200: Contact, 201: Contact },
    },
    async handler({ params: { id, contactId }, body }, reply) {
      const { contact, created } = await books.put(id, contactId, body);
      return reply.code(created ? 201 : 200).send(contact);
    },
  });

  api.get(url, {
    config: { access: ['phone'] },
    schema: { operationId: 'getContact', tags, summary: 'Read a contact', params, response: { 200: Contact } },
    handler: ({ params: { id, contactId } }) => books.get(id, contactId),
  });

  api.delete(url, {
    config: { access: ['phone'] },
    schema: { operationId: 'deleteContact', tags, summary: 'Delete a contact', params, response: { 204: NoContent } },
    async handler({ params: { id, contactId } }, reply) {
      await books.delete(id, contactId);
      return reply.code(204).send();
    },
  });

  api.get(`${PHONE}/contacts`, {
    config: { access: ['phone'] },
    schema: {
      operationId: 'listContacts',
      tags,
      summary: 'List or search contacts',
      params: PhonePath,
      querystring: ContactsQuery,
      response: { 200: ContactPage },
    },
    async handler(request) {
      const { items, next } = await books.list(request.params.id, request.query);
      return { contacts: items, next };
    },
  });
}
