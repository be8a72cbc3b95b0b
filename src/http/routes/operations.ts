import Type from 'typebox';
import type { Service } from '../../service/service.js';
import { Health } from '../replies.js';
import type { Api } from '../types.js';

export function operationRoutes(api: Api, { checkStore, metrics: { registry } }: Service): void {
  const tags = ['Operations'];

  api.get('/healthz', {
    config: { access: 'public' },
    schema: { operationId: 'health', tags, summary: 'Check that the process is up', response: { 200: Health } },
    handler: async () => ({ status: 'ok' }),
  });

  api.get('/readyz', {
    config: { access: 'public' },
    schema: {
      operationId: 'readiness',
      tags,
      summary: 'Check that the database can be read and written',
      response: { 200: Health },
    },
    async handler() {
      await checkStore();
      return { status: 'ok' };
    },
  });

  api.get('/metrics', {
    schema: {
      operationId: 'metrics',
      tags,
      summary: 'Read Prometheus metrics',
      produces: ['text/plain'],
      response: { 200: Type.String({ description: 'The Prometheus text format.' }) },
    },
    handler: async (_request, reply) => reply.type(registry.contentType).send(await registry.metrics()),
  });
}
