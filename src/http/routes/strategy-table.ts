// The table of strategies to choose from. The routes under a phone's …/strategies are in rules.ts.
import type { Service } from '../../service/service.js';
import { StrategyTable } from '../replies.js';
import type { Api } from '../types.js';

export function strategyTableRoutes(api: Api, { table }: Service): void {
  api.get('/v1/strategies', {
    config: { access: ['phone'] },
    schema: {
      operationId: 'listStrategies',
      tags: ['Strategies'],
      summary: 'List the strategies that a rule can use',
      response: { 200: StrategyTable },
    },
    handler: async () => ({ strategies: [...table.values()].map(({ strategy, readOptions, ...row }) => row) }),
  });
}
