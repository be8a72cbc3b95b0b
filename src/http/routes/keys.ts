import Type from 'typebox';
import { LIMITS } from '../../core/input/limits.js';
import { Closed, Id, Line, Nullable } from '../../core/input/schemas.js';
import type { Service } from '../../service/service.js';
import { ROLES } from '../../store/keys.js';
import { KeyList, NewKey, NoContent } from '../replies.js';
import { withExample } from '../requests.js';
import type { Api } from '../types.js';

const KeyInput = Closed(
  {
    role: Type.Enum([...ROLES], {
      description:
        '`phone` reaches one phone. `switch` announces calls on any. `pbx` also turns their quiet mode on and off.',
    }),
    phone: Type.Optional(Nullable(Id)),
    label: Type.Optional(Nullable(Line(LIMITS.nameLength, 'What the key is for.'))),
    id: Type.Optional(Id),
  },
  { title: 'KeyInput' },
);

export function keyRoutes(api: Api, { keys }: Service): void {
  const tags = ['Keys'];

  api.post('/v1/keys', {
    schema: {
      operationId: 'createKey',
      tags,
      summary: 'Create a key',
      description:
        'A key is a token that may do only what its `role` allows. The token is shown once. With no `id`, one is made up. Keys apply while RINGSTACK_TOKEN is set.',
      body: withExample(KeyInput, { id: 'example', role: 'phone', phone: 'alice', label: 'Softphone' }),
      response: { 201: NewKey },
    },
    handler: async (request, reply) =>
      reply
        .code(201)
        .header('cache-control', 'no-store')
        .send(await keys.create(request.body)),
  });

  api.get('/v1/keys', {
    schema: { operationId: 'listKeys', tags, summary: 'List keys', response: { 200: KeyList } },
    handler: async () => ({ keys: await keys.list() }),
  });

  api.delete('/v1/keys/:keyId', {
    schema: {
      operationId: 'revokeKey',
      tags,
      summary: 'Revoke a key',
      params: Closed({ keyId: withExample(Id, 'example') }),
      response: { 204: NoContent },
    },
    async handler(request, reply) {
      await keys.revoke(request.params.keyId);
      return reply.code(204).send();
    },
  });
}
