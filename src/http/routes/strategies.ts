import Type from 'typebox';
import { InputError, quote } from '../../core/input/errors.js';
import { LIMITS } from '../../core/input/limits.js';
import { ActivationInput, Closed, Id, Name, StackInput } from '../../core/input/schemas.js';
import type { Service } from '../../service/service.js';
import { requirePhone } from '../access.js';
import { Phone, Stack, StrategyTable } from '../replies.js';
import { PHONE, PhonePath, phoneId, withExample } from '../requests.js';
import { change, tagged, targetOf } from '../revisions.js';
import type { Api } from '../types.js';

const StackChange = Closed({ strategies: StackInput }, { title: 'StackChange' });
const CopyRequest = Closed(
  {
    from: Id,
    names: Type.Optional(Type.Array(Name, { minItems: 1, maxItems: LIMITS.rules, description: 'All if absent.' })),
  },
  { title: 'CopyRequest' },
);

export function strategyRoutes(api: Api, { phones, table }: Service): void {
  const tags = ['Strategies'];

  api.get('/v1/strategies', {
    config: { access: ['phone'] },
    schema: {
      operationId: 'listStrategies',
      tags,
      summary: 'List the strategy table',
      response: { 200: StrategyTable },
    },
    handler: async () => ({ strategies: [...table.values()].map(({ strategy, readOptions, ...row }) => row) }),
  });

  api.put(`${PHONE}/strategies`, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'putStack',
      tags,
      summary: 'Replace the whole stack',
      params: PhonePath,
      body: withExample(StackChange, {
        strategies: [
          { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }], unless: [{ repeat: {} }] },
          { name: 'premium', strategy: 'reject', when: [{ prefixes: ['+1900'] }] },
        ],
      }),
      response: { 200: Phone },
    },
    handler: ({ body }, reply) => change(phones, reply, (phone) => phone.configure(body)),
  });

  api.get(`${PHONE}/strategies`, {
    config: { access: ['phone'] },
    schema: { operationId: 'getStack', tags, summary: 'Read the stack', params: PhonePath, response: { 200: Stack } },
    handler: async (request, reply) => ({ strategies: tagged(reply, await phones.get(request.params.id)).strategies }),
  });

  api.put(`${PHONE}/strategies/:name`, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'activate',
      tags,
      summary: 'Activate a strategy',
      description: 'With no body, `name` is the strategy. A rule of the same name is replaced in its place.',
      params: Closed({ ...phoneId, name: withExample(Name, 'screening') }),
      body: withExample(ActivationInput, { unless: [{ contact: true }] }),
      response: { 200: Phone },
    },
    handler: ({ params: { name }, body }, reply) =>
      change(phones, reply, (phone) => {
        if ((body.name ?? name) === name) return phone.activate({ ...body, name });
        throw new InputError(
          `The path names this rule ${quote(name)}. Leave "name" out, or make the two agree.`,
          '/name',
        );
      }),
  });

  api.delete(`${PHONE}/strategies/:name`, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'deactivate',
      tags,
      summary: 'Deactivate a strategy',
      description: 'Also succeeds if it was not active.',
      params: Closed({ ...phoneId, name: withExample(Name, 'night') }),
      response: { 200: Phone },
    },
    handler: ({ params }, reply) => change(phones, reply, (phone) => phone.deactivate(params.name)),
  });

  api.post(`${PHONE}/copy-strategies`, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'copyStrategies',
      tags,
      summary: "Copy another phone's strategies",
      description:
        "All or nothing. Copies replace rules of the same name, and use this phone's zone and contacts. The example copies the phone to itself, which changes nothing.",
      params: PhonePath,
      body: withExample(CopyRequest, { from: 'alice', names: ['screening'] }),
      response: { 200: Phone },
    },
    async handler(request, reply) {
      const { from, names } = request.body;
      requirePhone(request, from);
      return tagged(reply, await phones.copyStrategies(targetOf(request), from, names)).result;
    },
  });
}
