import Type from 'typebox';
import { LIMITS } from '../../core/input/limits.js';
import { Closed, Id, Name } from '../../core/input/schemas.js';
import type { Service } from '../../service/service.js';
import { requirePhone } from '../access.js';
import { replyTo, targetOf } from '../changing.js';
import { Phone, StrategyTable } from '../replies.js';
import { PHONE, PhonePath, withExample } from '../requests.js';
import type { Api } from '../types.js';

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

  api.post(`${PHONE}/copy-strategies`, {
    config: { access: ['phone'], isChange: true },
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
      return replyTo(reply, await phones.copyStrategies(targetOf(reply), from, names));
    },
  });
}
