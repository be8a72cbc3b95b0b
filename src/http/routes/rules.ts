import { InputError, quote } from '../../core/input/errors.js';
import { ActivationInput, ActivationPatch, Closed, Name, StackInput } from '../../core/input/schemas.js';
import { noSuchRule } from '../../service/errors.js';
import type { Service } from '../../service/service.js';
import { change, tagged } from '../changing.js';
import { describeTable, ruleExamples, STACKS } from '../examples.js';
import type { OwnerKind } from '../owners.js';
import { Activation, Stack, Warnings } from '../replies.js';
import { withExample } from '../requests.js';
import type { Api } from '../types.js';

const StackChange = Closed({ strategies: StackInput }, { title: 'StackChange' });

export function ruleRoutes(
  api: Api,
  { url: base, id, rulesets, reply: view, read, write, names }: OwnerKind,
  { table }: Service,
): void {
  api.put(`${base}/strategies`, {
    config: { ...write, isChange: true, picker: STACKS },
    schema: {
      ...names('putStack', 'Strategies'),
      summary: 'Replace the whole stack',
      description:
        'Every rule that is left out is removed. **On a phone, that includes the quiet switch,** which is the rule named `quiet`: quiet mode goes off, and the switch forgets its strategy and exceptions. To keep the others, activate one rule at a time.',
      params: Closed(id),
      body: withExample(StackChange, { strategies: ['screening'] }),
      response: { 200: view },
    },
    handler: ({ body }, reply) => change(rulesets, reply, body, (ruleset) => ruleset.configure(body)),
  });

  api.get(`${base}/strategies`, {
    config: read,
    schema: {
      ...names('getStack', 'Strategies'),
      summary: 'Read the stack',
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
      ...names('getWarnings', 'Strategies'),
      summary: 'See which rules cannot do what was meant',
      description:
        'The reply to a change has these too. To see them before you change anything, add `dryRun=true` to it.',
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
      ...names('activate', 'Strategies'),
      summary: 'Activate a strategy',
      description: `Adds a rule, or replaces the one of the same name. A body with nothing but \`enabled\` only switches it, and \`{"enabled":false,"minutes":20}\` pauses it.\n\n${describeTable(table)}`,
      params,
      body: withExample(ActivationInput, { strategy: 'screening' }),
      response: { 200: view },
    },
    handler: ({ params: { name }, body }, reply) =>
      change(rulesets, reply, { strategies: [body] }, (ruleset) => {
        if ((body.name ?? name) === name) return ruleset.activate({ ...body, name });
        throw new InputError(
          `The path names this rule ${quote(name)}. Leave "name" out, or make the two agree.`,
          '/name',
        );
      }),
  });

  api.get(url, {
    config: read,
    schema: { ...names('getRule', 'Strategies'), summary: 'Read one rule', params, response: { 200: Activation } },
    handler: async ({ params: { id, name } }, reply) =>
      tagged(reply, await rulesets.get(id)).rule(name) ?? noSuchRule(name),
  });

  api.patch(url, {
    config: { ...write, isChange: true },
    schema: {
      ...names('amendRule', 'Strategies'),
      summary: 'Switch a rule, or change part of it',
      description:
        'A JSON merge patch: what is left out stays, and null clears. `{"enabled":false,"minutes":20}` pauses the rule, and `{"enabled":true}` ends the pause.',
      consumes: ['application/json', 'application/merge-patch+json'],
      params,
      body: withExample(ActivationPatch, { enabled: false }),
      response: { 200: view },
    },
    handler: ({ params: { name }, body }, reply) =>
      change(rulesets, reply, { strategies: [body] }, (ruleset) =>
        ruleset.rule(name) ? ruleset.amend(name, body) : noSuchRule(name),
      ),
  });

  api.delete(url, {
    config: { ...write, isChange: true },
    schema: {
      ...names('deactivate', 'Strategies'),
      summary: 'Deactivate a strategy',
      description: 'Also succeeds if it was not active.',
      params,
      response: { 200: view },
    },
    handler: ({ params }, reply) => change(rulesets, reply, {}, (ruleset) => ruleset.deactivate(params.name)),
  });
}
