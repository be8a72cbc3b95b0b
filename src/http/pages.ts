// What browsers load: the console and Swagger UI. Neither holds data, so both are public.
import { readFile } from 'node:fs/promises';
import helmet from '@fastify/helmet';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { SWAGGER_PAGE } from './openapi/swagger-page.js';

// This resolves the same from src and from dist.
const BUILT = new URL('../../dist/console/', import.meta.url);

const POLICY = {
  defaultSrc: ["'none'"],
  scriptSrc: ["'self'"],
  styleSrc: ["'self'"],
  connectSrc: ["'self'"],
  imgSrc: ["'self'", 'data:'],
  baseUri: ["'none'"],
  formAction: ["'none'"],
  frameAncestors: ["'none'"],
};

/** HSTS is left to whatever serves TLS in front of us. */
async function publish(scope: FastifyInstance, directives: typeof POLICY): Promise<void> {
  scope.addHook('onRoute', (route) => {
    route.config = { ...route.config, access: 'public' };
  });
  await scope.register(helmet, { hsts: false, contentSecurityPolicy: { useDefaults: false, directives } });
}

export async function consolePage(scope: FastifyInstance): Promise<void> {
  await publish(scope, POLICY);
  const serve = (url: string, file: string, type: string): void => {
    scope.get(url, async (_request, reply) =>
      reply
        .type(`${type}; charset=utf-8`)
        .header('cache-control', 'no-cache')
        .send(await readFile(new URL(file, BUILT))),
    );
  };
  serve('/', 'index.html', 'text/html');
  serve('/console/style.css', 'style.css', 'text/css');
  serve('/console/main.js', 'main.js', 'text/javascript');
}

export async function docsPage(scope: FastifyInstance): Promise<void> {
  // Swagger UI sets styles inline.
  await publish(scope, { ...POLICY, styleSrc: ["'self'", "'unsafe-inline'"] });
  await scope.register(swaggerUi, SWAGGER_PAGE);
  scope.get('/openapi.json', async () => scope.swagger());
}
