// How the Swagger page shows the document. Generated clients read /openapi.json, which this leaves alone.
import type { FastifySwaggerUiOptions } from '@fastify/swagger-ui';
import type { Schemas } from './components.js';
import type { Operation } from './document.js';
import { SWAGGER_CSS } from './swagger-css.js';
import { byRank, foldErrors, keepToken, openFirstSections } from './swagger-plugins.js';

const FIRST = { name: 'Start here', description: 'Three steps, in this order.' };
const FIRST_STEPS = ['putPhone', 'toggleQuiet', 'advertise'];
const FIRST_SECTIONS = [FIRST.name, 'Quiet mode', 'Strategies', 'Calls'];

/** The order of operations in a section, in which their examples work. A policy's are in the same order. */
const ORDER = [
  ...FIRST_STEPS,
  ...['putPolicy', 'getPolicy', 'patchPolicy', 'listPolicies'],
  ...['activate', 'getRule', 'amendRule', 'deactivate', 'getStack', 'getWarnings'],
  ...['listStrategies', 'copyStrategies', 'putStack'],
  ...['importContacts', 'putContact', 'getContact', 'listContacts', 'listGroups', 'deleteContact', 'deleteGroup'],
  ...['putCalendar', 'getCalendar', 'listCalendars', 'refreshCalendar', 'deleteCalendar'],
];

interface Document {
  tags: { name: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Schemas };
}

/** What is not in the list keeps its order, after what is. */
const rankIn = (list: string[], name: string): number => (list.includes(name) ? list.indexOf(name) : list.length);

function forPeople(document: Document): object {
  for (const operation of Object.values(document.paths).flatMap((methods) => Object.values(methods))) {
    if (FIRST_STEPS.includes(operation.operationId)) operation.tags = [FIRST.name];
    Object.assign(operation, { 'x-rank': rankIn(ORDER, operation.operationId.replace('InPolicy', '')) });
    // A 201 has the same body as the 200 above it.
    if (operation.responses[200] && operation.responses[201]) operation.responses[201] = { description: 'It is new.' };
    // The page offers a list to choose from only if a parameter has one form.
    for (const each of operation.parameters ?? [])
      each.schema = each.schema.anyOf?.find(({ type }) => type === 'array') ?? each.schema;
    operation.parameters?.sort((a, b) => Number(b.in === 'path') - Number(a.in === 'path'));
  }
  // The page would spell these as "object | object | …". The table and the picker say it better.
  const { StrategyChoice, ...schemas } = document.components.schemas;
  delete schemas.StrategyOptions?.anyOf;
  for (const rule of [schemas.ActivationInput, schemas.Activation]) delete rule?.allOf;
  document.components.schemas = schemas;
  const tags = [FIRST, ...document.tags].sort(
    (a, b) => rankIn(FIRST_SECTIONS, a.name) - rankIn(FIRST_SECTIONS, b.name),
  );
  // Relative to /docs/json, so that it holds under any path of a proxy.
  return { ...document, tags, servers: [{ url: '..' }] };
}

export const SWAGGER_PAGE: FastifySwaggerUiOptions = {
  routePrefix: '/docs',
  indexPrefix: '.',
  theme: { title: 'Ringstack API', css: [{ filename: 'ringstack.css', content: SWAGGER_CSS }] },
  uiConfig: {
    layout: 'BaseLayout',
    deepLinking: true,
    defaultModelsExpandDepth: 0,
    // The package's types say that operations are compared as texts, but Swagger UI hands over maps.
    operationsSorter: byRank as never,
    plugins: [openFirstSections, foldErrors, keepToken],
  },
  uiHooks: {
    // The page's relative links depend on whether its address ends with a slash, which a query would hide.
    onRequest({ raw }, _reply, done) {
      raw.url = raw.url?.split('?')[0];
      done();
    },
  },
  transformSpecification: (document) => forPeople(document as Document),
};
