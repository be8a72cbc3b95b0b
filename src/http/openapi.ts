import swagger from '@fastify/swagger';
import type { FastifyContextConfig, FastifyInstance } from 'fastify';
import type { Table } from '../core/table.js';
import { VERSION } from '../runtime/version.js';
import { hoist, optionSchemas, replyExamples } from './components.js';
import { PROBLEM_TYPE } from './problems.js';
import { Problem } from './replies.js';

const DESCRIPTION = `Ringstack decides how a phone announces an incoming call, and says why.

Press **Try it out** and **Execute** on each operation from the top down: the examples build on each other.
If the service has a token, press **Authorize** first. The [console](/) shows the same phones as a page.`;

const TAGS = {
  Phones: 'Start here. A phone has settings and a stack of strategies.',
  Strategies: 'Each strategy answers a call, or builds on the answer of those beneath it.',
  'Quiet mode': 'On while a discreet or silent rule applies to every caller.',
  Calls: 'Ask how a call is announced: now, at another time, or in the past.',
  Contacts: 'The address book behind the `groups` and `contact` matchers.',
  Keys: 'Tokens for phones, switches and other admins.',
  Operations: 'Probes and metrics.',
  'Clean up': 'Removes the phone that the examples made.',
};

const ERRORS = {
  400: 'The JSON or the URL is malformed.',
  401: 'The token is missing or wrong.',
  403: 'The key may not do this, or an open service refuses the Host or Origin.',
  404: 'The phone, contact or key does not exist.',
  408: 'The body came too slowly.',
  409: 'The id is taken.',
  412: 'If-Match names another revision.',
  413: 'The body is too large.',
  415: 'The Content-Type header is malformed.',
  422: 'The request is well formed but wrong. `errors` points at each field.',
  429: 'A phone key has made too many requests. See Retry-After.',
  503: 'The database is not available, or the service is busy. See Retry-After.',
};

const SECURITY_SCHEMES = {
  bearer: { type: 'http', scheme: 'bearer', description: 'RINGSTACK_TOKEN, or the token of a key.' },
  basic: { type: 'http', scheme: 'basic', description: 'Any user name, with the token as the password.' },
} as const;

const IF_MATCH = {
  in: 'header',
  name: 'If-Match',
  schema: { type: 'string' },
  description: 'An ETag. The change is refused if the phone has changed since.',
};
const ETAG = { ETag: { schema: { type: 'string' }, description: "The phone's revision." } };

interface Body {
  required?: boolean;
  headers?: object;
  content?: Record<string, { schema: { title?: string; required?: string[] } }>;
}

interface Operation {
  operationId: string;
  parameters?: object[];
  requestBody?: Body;
  responses: Record<string, Body | { $ref: string }>;
  security?: [];
}

export async function describeApi(app: FastifyInstance, table: Table): Promise<void> {
  const configs = new Map<string | undefined, FastifyContextConfig>();
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Ringstack', version: VERSION, description: DESCRIPTION },
      servers: [{ url: '/' }],
      tags: Object.entries(TAGS).map(([name, description]) => ({ name, description })),
      components: { securitySchemes: SECURITY_SCHEMES },
      security: [{ bearer: [] }, { basic: [] }],
    },
    transform({ schema, url, route }) {
      configs.set(schema?.operationId, route.config ?? {});
      return { url, schema: { ...schema, hide: !schema?.operationId } };
    },
    transformObject(result) {
      const document = 'openapiObject' in result ? result.openapiObject : {};
      const paths = document.paths as Record<string, Record<string, Operation>>;
      for (const [path, operations] of Object.entries(paths)) {
        for (const [method, operation] of Object.entries(operations)) {
          complete(operation, method, path, configs.get(operation.operationId) ?? {});
        }
      }
      return { ...document, ...withComponents(paths, table) };
    },
  });
}

/** Adds what follows from a route's method, path and config, so that no route has to repeat it. */
function complete(
  operation: Operation,
  method: string,
  path: string,
  { access, conditional, requestBody }: FastifyContextConfig,
): void {
  const { requestBody: body, responses } = operation;
  if (body) body.required = Object.values(body.content ?? {}).some(({ schema }) => schema.required?.length);
  if (requestBody) operation.requestBody = requestBody;
  if (conditional) operation.parameters?.push(IF_MATCH);
  if (access === 'public') operation.security = [];

  for (const response of Object.values(responses) as Body[]) {
    const title = response.content?.['application/json']?.schema.title;
    if (['Phone', 'Quiet', 'Stack'].includes(title ?? '')) response.headers = ETAG;
  }
  const statuses = [
    Object.keys(responses)
      .map(Number)
      .filter((status) => status >= 400),
    403,
    access === 'public' ? [] : [401, 429, 503],
    path.startsWith('/v1') ? 422 : [],
    path.includes('{') ? [400, 404] : [],
    method === 'get' ? [] : [400, 408, 413, 415],
    conditional ? 412 : [],
  ].flat();
  for (const status of statuses) responses[status] = { $ref: `#/components/responses/Error${status}` };
}

function withComponents(paths: object, table: Table): object {
  const schemas = optionSchemas(table);
  const content = { [PROBLEM_TYPE]: { schema: hoist(Problem, schemas) } };
  const referring = hoist(paths, schemas);
  for (const [title, example] of Object.entries(replyExamples()))
    schemas[title] = { ...schemas[title], examples: [example] };
  return {
    paths: referring,
    components: {
      schemas: Object.fromEntries(Object.entries(schemas).sort(([a], [b]) => (a < b ? -1 : 1))),
      responses: Object.fromEntries(
        Object.entries(ERRORS).map(([status, description]) => [`Error${status}`, { description, content }]),
      ),
      securitySchemes: SECURITY_SCHEMES,
    },
  };
}
