import Type from 'typebox';
import { InputError, quote } from '../../core/input/errors.js';
import { LIMITS } from '../../core/input/limits.js';
import { ActivationInput, ActivationPatch, Closed, Id, Name, StackInput } from '../../core/input/schemas.js';
import { noSuchRule } from '../../service/errors.js';
import type { Service } from '../../service/service.js';
import { requirePhone } from '../access.js';
import { changeRuleset, tagged } from '../changing.js';
import { describeTable, ruleExamples, STACKS } from '../examples.js';
import type { OwnerKind } from '../owners.js';
import { Activation, Phone, Stack, Warnings } from '../replies.js';
import { PHONE, PhonePath, withExample } from '../requests.js';
import type { Api } from '../types.js';

const StackChange = Closed({ strategies: StackInput }, { title: 'StackChange' });

const CopyRequest = Closed(
  {
    from: Id,
    names: Type.Optional(Type.Array(Name, { minItems: 1, maxItems: LIMITS.rules + 1, description: 'All if absent.' })),
  },
  { title: 'CopyRequest' },
);

export function ruleRoutes(
  api: Api,
  { url: base, id, rulesets, reply: view, read, write, names }: OwnerKind,
  { table, changes }: Service,
): void {
  api.put(`${base}/strategies`, {
    config: { ...write, isChange: true, picker: STACKS },
    schema: {
      ...names({ phone: 'putStack', policy: 'putStackInPolicy' }, 'Strategies'),
      summary: 'Replace all the rules at once',
      description:
        'Every rule that is left out is removed. **On a phone, that includes the quiet switch,** which is the rule named `quiet`: quiet mode goes off, and the switch forgets its strategy and exceptions. To keep the others, add one rule at a time.',
      params: Closed(id),
      body: withExample(StackChange, { strategies: ['screening'] }),
      response: { 200: view },
    },
    handler: ({ body }, reply) =>
      changeRuleset(changes, reply, { input: body, edit: (draft) => draft.configure(body) }),
  });

  api.get(`${base}/strategies`, {
    config: read,
    schema: {
      ...names({ phone: 'getStack', policy: 'getStackInPolicy' }, 'Strategies'),
      summary: 'List the rules',
      params: Closed(id),
      response: { 200: Stack },
    },
    handler: async (request, reply) => ({
      strategies: tagged(reply, await rulesets.get(request.params.id)).strategies,
    }),
  });

  api.get(`${base}/warnings`, {
    config: read,
    schema: {
      ...names({ phone: 'getWarnings', policy: 'getWarningsInPolicy' }, 'Strategies'),
      summary: 'See which rules cannot do what was meant',
      description:
        'A warning names a rule that no call reaches, or that changes nothing. The reply to a change has warnings too. To see them before you change anything, add `dryRun=true` to it.',
      params: Closed(id),
      response: { 200: Warnings },
    },
    handler: async ({ params }) => ({ warnings: await rulesets.warnings(params.id) }),
  });

  const url = `${base}/strategies/:name`;
  const name = {
    ...Name,
    description: "The rule's name: any that you like. With no `strategy`, it is the strategy's.",
  };
  const params = Closed({ ...id, name: withExample(name, 'my-rule') });

  api.put(url, {
    config: { ...write, isChange: true, picker: ruleExamples(table) },
    schema: {
      ...names({ phone: 'activate', policy: 'activateInPolicy' }, 'Strategies'),
      summary: 'Add or replace one rule',
      description: `Adds a rule, or replaces the one of the same name. **Examples** has one for each strategy, and recipes such as "Block one number". A body with nothing but \`enabled\` only switches it, and \`{"enabled":false,"minutes":20}\` pauses it.\n\n${describeTable(table)}`,
      params,
      body: withExample(ActivationInput, { strategy: 'screening' }),
      response: { 200: view },
    },
    handler: ({ params: { name }, body }, reply) =>
      changeRuleset(changes, reply, {
        input: { strategies: [{ ...body, name }] },
        edit(draft) {
          if ((body.name ?? name) === name) return draft.activate({ ...body, name });
          const advice = 'Leave "name" out, or make the two agree.';
          throw new InputError(`The path names this rule ${quote(name)}. ${advice}`, '/name');
        },
      }),
  });

  api.get(url, {
    config: read,
    schema: {
      ...names({ phone: 'getRule', policy: 'getRuleInPolicy' }, 'Strategies'),
      summary: 'Read one rule',
      params,
      response: { 200: Activation },
    },
    handler: async ({ params: { id, name } }, reply) =>
      tagged(reply, await rulesets.get(id)).rule(name) ?? noSuchRule(name),
  });

  api.patch(url, {
    config: { ...write, isChange: true },
    schema: {
      ...names({ phone: 'amendRule', policy: 'amendRuleInPolicy' }, 'Strategies'),
      summary: 'Switch a rule, or change part of it',
      description:
        'Send only the fields to change, and null to clear one. `{"enabled":false,"minutes":20}` pauses the rule, and `{"enabled":true}` ends the pause.',
      consumes: ['application/json', 'application/merge-patch+json'],
      params,
      body: withExample(ActivationPatch, { enabled: false }),
      response: { 200: view },
    },
    handler: ({ params: { name }, body }, reply) =>
      changeRuleset(changes, reply, {
        input: { strategies: [{ ...body, name }] },
        edit: (draft) => (draft.rule(name) ? draft.amend(name, body) : noSuchRule(name)),
      }),
  });

  api.delete(url, {
    config: { ...write, isChange: true },
    schema: {
      ...names({ phone: 'deactivate', policy: 'deactivateInPolicy' }, 'Strategies'),
      summary: 'Remove one rule',
      description: 'This also succeeds if there is no such rule.',
      params,
      response: { 200: view },
    },
    handler: ({ params }, reply) => changeRuleset(changes, reply, { edit: (draft) => draft.deactivate(params.name) }),
  });
}

/** Only phones have this route. */
export function copyRulesRoute(api: Api, { phones, changes }: Service): void {
  api.post(`${PHONE}/copy-strategies`, {
    config: { access: ['phone'], isChange: true },
    schema: {
      operationId: 'copyStrategies',
      tags: ['Strategies'],
      summary: "Copy another phone's rules",
      description:
        "Copies all its rules, or those in `names`. Copies replace rules of the same name, and use this phone's zone and contacts. The example copies the phone to itself, which changes nothing.",
      params: PhonePath,
      body: withExample(CopyRequest, { from: 'alice' }),
      response: { 200: Phone },
    },
    async handler(request, reply) {
      const { from, names } = request.body;
      requirePhone(request, from);
      // A copy from the phone to itself must not bring back rules that another request has just removed.
      const source = from === request.params.id ? undefined : await phones.get(from);
      return changeRuleset(changes, reply, {
        bytes: source?.state.length ?? 0,
        edit: (draft) => draft.copyStrategies(source ?? draft, names),
      });
    },
  });
}
