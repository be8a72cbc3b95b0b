import Type from 'typebox';
import { InputError, quote } from '../../core/input/errors.js';
import { LIMITS } from '../../core/input/limits.js';
import { ActivationInput, ActivationPatch, Closed, Id, Name, StackInput } from '../../core/input/schemas.js';
import { noSuchRule } from '../../service/errors.js';
import type { Service } from '../../service/service.js';
import { requirePhone } from '../access.js';
import { describeTable, ruleExamples, STACKS } from '../examples.js';
import { Activation, Phone, Stack, StrategyTable } from '../replies.js';
import { PHONE, PhonePath, phoneId, withExample } from '../requests.js';
import { change, tagged, targetOf } from '../revisions.js';
import type { Api } from '../types.js';

const StackChange = Closed({ strategies: StackInput }, { title: 'StackChange' });
const CopyRequest = Closed(
  {
    from: Id,
    names: Type.Optional(Type.Array(Name, { minItems: 1, maxItems: LIMITS.rules + 1, description: 'All if absent.' })),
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
    config: { access: ['phone'], conditional: true, picker: STACKS },
    schema: {
      operationId: 'putStack',
      tags,
      summary: 'Replace the whole stack',
      params: PhonePath,
      body: withExample(StackChange, { strategies: ['screening'] }),
      response: { 200: Phone },
    },
    handler: ({ body }, reply) => change(phones, reply, (phone) => phone.configure(body)),
  });

  api.get(`${PHONE}/strategies`, {
    config: { access: ['phone'] },
    schema: { operationId: 'getStack', tags, summary: 'Read the stack', params: PhonePath, response: { 200: Stack } },
    handler: async (request, reply) => ({ strategies: tagged(reply, await phones.get(request.params.id)).strategies }),
  });

  const url = `${PHONE}/strategies/:name`;
  const name = {
    ...Name,
    description: "The rule's name: any that you like. With no `strategy`, it is the strategy's.",
  };
  const params = Closed({ ...phoneId, name: withExample(name, 'my-rule') });

  api.put(url, {
    config: { access: ['phone'], conditional: true, picker: ruleExamples(table) },
    schema: {
      operationId: 'activate',
      tags,
      summary: 'Activate a strategy',
      description: `Adds a rule, or replaces the one of the same name. A body with nothing but \`enabled\` only switches it.\n\n${describeTable(table)}`,
      params,
      body: withExample(ActivationInput, { strategy: 'screening' }),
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

  api.get(url, {
    config: { access: ['phone'] },
    schema: { operationId: 'getRule', tags, summary: 'Read one rule', params, response: { 200: Activation } },
    handler: async ({ params: { id, name } }, reply) =>
      tagged(reply, await phones.get(id)).rule(name) ?? noSuchRule(name),
  });

  api.patch(url, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'amendRule',
      tags,
      summary: 'Switch a rule, or change part of it',
      description: 'A JSON merge patch: what is left out stays, and null clears.',
      consumes: ['application/json', 'application/merge-patch+json'],
      params,
      body: withExample(ActivationPatch, { enabled: false }),
      response: { 200: Phone },
    },
    handler: ({ params: { name }, body }, reply) =>
      change(phones, reply, (phone) => (phone.rule(name) ? phone.amend(name, body) : noSuchRule(name))),
  });

  api.delete(url, {
    config: { access: ['phone'], conditional: true },
    schema: {
      operationId: 'deactivate',
      tags,
      summary: 'Deactivate a strategy',
      description: 'Also succeeds if it was not active.',
      params,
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
      body: withExample(CopyRequest, { from: 'alice' }),
      response: { 200: Phone },
    },
    async handler(request, reply) {
      const { from, names } = request.body;
      requirePhone(request, from);
      return tagged(reply, await phones.copyStrategies(targetOf(request), from, names)).result;
    },
  });
}
