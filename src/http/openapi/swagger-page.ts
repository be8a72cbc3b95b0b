// How the Swagger page shows the document. Generated clients read /openapi.json, which this leaves alone.
import type { FastifySwaggerUiOptions } from '@fastify/swagger-ui';
import type { Schemas } from './components.js';
import type { Operation } from './document.js';

const FIRST = { name: 'Start here', description: 'Three steps, in this order.' };
const FIRST_STEPS = ['putPhone', 'toggleQuiet', 'advertise'];

const CSS = `
.swagger-ui .info { margin: 20px 0 0 }
.swagger-ui .scheme-container { margin: 0; padding: 0; box-shadow: none; background: none }
.swagger-ui .scheme-container .schemes-server-container { visibility: hidden; height: 0 }
.swagger-ui .response-control-media-type, .swagger-ui .response-col_links, .swagger-ui .parameter__constraint { display: none }
.swagger-ui .response .model-example .highlight-code > .microlight { max-height: 220px; min-height: 0 }
.swagger-ui .opblock-description-wrapper :is(td, th) { padding: 4px 16px 4px 0 !important; font-size: 13px; vertical-align: middle }
.swagger-ui .examples-select select { max-width: 100% }
.swagger-ui textarea { min-height: 180px }`;

interface Document {
  tags: object[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Schemas };
}

function forPeople(document: Document): object {
  for (const operation of Object.values(document.paths).flatMap(Object.values))
    if (FIRST_STEPS.includes(operation.operationId)) operation.tags = [FIRST.name];
  // The page would spell these as "object | object | …". The table and the picker say it better.
  const { StrategyChoice, ...schemas } = document.components.schemas;
  delete schemas.StrategyOptions?.anyOf;
  for (const rule of [schemas.ActivationInput, schemas.Activation]) delete rule?.allOf;
  document.components.schemas = schemas;
  // Relative to /docs/json, so that it holds under any path of a proxy.
  return { ...document, tags: [FIRST, ...document.tags], servers: [{ url: '..' }] };
}

export const SWAGGER_PAGE: FastifySwaggerUiOptions = {
  routePrefix: '/docs',
  indexPrefix: '.',
  theme: { title: 'Ringstack API', css: [{ filename: 'ringstack.css', content: CSS }] },
  uiConfig: { layout: 'BaseLayout', deepLinking: true, defaultModelsExpandDepth: 0 },
  uiHooks: {
    // The page's relative links depend on whether its address ends with a slash, which a query would hide.
    onRequest({ raw }, _reply, done) {
      raw.url = raw.url?.split('?')[0];
      done();
    },
  },
  transformSpecification: (document) => forPeople(document as Document),
};
