import Type from 'typebox';
import { Closed, ContactInput, Group, Id } from '../../core/input/schemas.js';
import { tagOf } from '../../service/books/address-books.js';
import type { Service } from '../../service/service.js';
import { preconditionsOf } from '../changing.js';
import type { OwnerKind } from '../owners.js';
import { sendPage } from '../paging.js';
import { Contact, ContactPage, GroupPage, NoContent } from '../replies.js';
import { PageQuery, withExample } from '../requests.js';
import type { Api } from '../types.js';

const ContactsQuery = Closed({
  q: Type.Optional(Type.String({ maxLength: 256, description: 'Part of a name or of a number.' })),
  group: Type.Optional(Group),
  named: Type.Optional(Type.Boolean({ description: 'True keeps only people, and false only numbers with no name.' })),
  ...PageQuery.properties,
});

export function contactRoutes(
  api: Api,
  { url: base, id, rulesets, write: config, names }: OwnerKind,
  { books }: Service,
): void {
  const url = `${base}/contacts/:contactId`;
  const params = Closed({ ...id, contactId: withExample(Id, 'mum') });

  api.put(url, {
    config: { ...config, changesTagged: 'contact' },
    schema: {
      ...names({ phone: 'putContact', policy: 'putContactInPolicy' }, 'Contacts'),
      summary: 'Create or replace a contact',
      params,
      body: withExample(ContactInput, { name: 'Mum', numbers: ['(202) 555-0177'], groups: ['Family'] }),
      response: { 200: Contact, 201: Contact },
    },
    async handler({ params: { id, contactId }, body, headers }, reply) {
      const { contact, created } = await books.put(rulesets.storedIdOf(id), contactId, body, preconditionsOf(headers));
      reply.header('etag', `"${tagOf(contact)}"`);
      return reply.code(created ? 201 : 200).send(contact);
    },
  });

  api.get(url, {
    config,
    schema: {
      ...names({ phone: 'getContact', policy: 'getContactInPolicy' }, 'Contacts'),
      summary: 'Read a contact',
      params,
      response: { 200: Contact },
    },
    async handler({ params: { id, contactId } }, reply) {
      const contact = await books.get(rulesets.storedIdOf(id), contactId);
      return reply.header('etag', `"${tagOf(contact)}"`).send(contact);
    },
  });

  api.delete(url, {
    config: { ...config, changesTagged: 'contact' },
    schema: {
      ...names({ phone: 'deleteContact', policy: 'deleteContactInPolicy' }, 'Contacts'),
      summary: 'Delete a contact',
      params,
      response: { 204: NoContent },
    },
    async handler({ params: { id, contactId }, headers }, reply) {
      await books.delete(rulesets.storedIdOf(id), contactId, preconditionsOf(headers));
      return reply.code(204).send();
    },
  });

  api.get(`${base}/contacts`, {
    config,
    schema: {
      ...names({ phone: 'listContacts', policy: 'listContactsInPolicy' }, 'Contacts'),
      summary: 'List or search contacts',
      params: Closed(id),
      querystring: ContactsQuery,
      response: { 200: ContactPage },
    },
    handler: ({ params, query }, reply) =>
      sendPage(reply, 'contacts', (signal) => books.list(rulesets.storedIdOf(params.id), { ...query, signal })),
  });

  api.get(`${base}/groups`, {
    config,
    schema: {
      ...names({ phone: 'listGroups', policy: 'listGroupsInPolicy' }, 'Contacts'),
      summary: 'List groups',
      params: Closed(id),
      querystring: PageQuery,
      response: { 200: GroupPage },
    },
    handler: ({ params, query }, reply) =>
      sendPage(reply, 'groups', (signal) => books.listGroups(rulesets.storedIdOf(params.id), { ...query, signal })),
  });

  api.delete(`${base}/groups/:name`, {
    config,
    schema: {
      ...names({ phone: 'deleteGroup', policy: 'deleteGroupInPolicy' }, 'Contacts'),
      summary: 'Delete a group or a block list',
      description:
        'Contacts stay, and only lose the group. A number that is left with no name and no group is deleted.',
      params: Closed({ ...id, name: withExample(Group, 'Family') }),
      response: { 204: NoContent },
    },
    async handler({ params: { id, name } }, reply) {
      await books.deleteGroup(rulesets.storedIdOf(id), name);
      return reply.code(204).send();
    },
  });
}
