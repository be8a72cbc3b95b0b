import swagger from '@fastify/swagger';
import type { FastifyContextConfig, FastifyInstance, FastifySchema } from 'fastify';
import type { JsonSchema } from '../../core/input/json-schema.js';
import type { Table } from '../../core/table.js';
import { VERSION } from '../../runtime/version.js';
import { addChoices, hoist, type Schemas } from './components.js';
import { errorsOf, otherError } from './errors.js';
import { dryRunExample, replyExamples } from './reply-examples.js';

const DESCRIPTION = `Ringstack decides how a phone announces an incoming call, and says why.

A **strategy** is one thing to do with a call, such as \`silent\` or \`forward\`. A **rule** is a strategy with a name, and
with the callers and times that it is for. A phone's rules make its **stack**, in which a higher priority wins.

Open an operation, and press **Try it out** and **Execute**. The examples build on each other, from the top down:

1. **Create a phone**, \`alice\`.
2. **Toggle quiet mode**.
3. **Decide how a call is announced**: she now gets \`vibrator\`, and \`trace\` says why.

If the service has a token, press **Authorize** first.`;

const TAGS = {
  Phones: 'A phone is whatever gets calls: a desk phone, a softphone or a whole line.',
  'Quiet mode': "A phone's Do Not Disturb switch. It also reads as on during a quiet rule, such as a silent night.",
  Calls: 'Ask what a phone should do with a call, and see what became of past calls.',
  Strategies: "A phone's rules: block a number, forward at weekends, stay silent at night.",
  Contacts: "A phone's address book and block lists, so that rules can tell callers apart.",
  Calendars: 'A rule can follow a calendar: quiet in meetings, loud on call, closed on holidays.',
  Policies: 'Rules and contacts that many phones share. To use one, PATCH a phone with `{"policies":["office"]}`.',
  Keys: 'Tokens with fewer rights, for one phone or for a phone system.',
  Operations: 'Health checks and metrics of the service itself.',
  'Clean up': 'Delete a phone or a policy, such as those that the examples made.',
};

const SECURITY_SCHEMES = {
  bearer: { type: 'http', scheme: 'bearer', description: 'RINGSTACK_TOKEN, or the token of a key.' },
  basic: { type: 'http', scheme: 'basic', description: 'Any user name, with the token as the password.' },
} as const;

const IF_MATCH = {
  in: 'header',
  name: 'If-Match',
  schema: { type: 'string' },
  description: 'An ETag. The change is refused if there has been another since.',
};
const IF_NONE_MATCH = {
  ...IF_MATCH,
  name: 'If-None-Match',
  description: '`*` refuses the change if it exists already.',
};
const ETAG = { ETag: { schema: { type: 'string' }, description: 'The revision.' } };
const CONTENT_ETAG = { ETag: { ...ETAG.ETag, description: 'Changes whenever the content does.' } };

interface Body {
  description?: string;
  required?: boolean;
  headers?: object;
  content?: Record<string, { schema: { title?: string; required?: string[] }; example?: unknown; examples?: object }>;
}

export interface Operation {
  operationId: string;
  tags: string[];
  parameters?: { in: string; schema: JsonSchema }[];
  requestBody?: Body;
  responses: Record<string, Body | { $ref: string }>;
  security?: [];
}

export async function describeApi(app: FastifyInstance, table: Table): Promise<void> {
  const routes = new Map<string | undefined, [FastifySchema, FastifyContextConfig]>();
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
      routes.set(schema?.operationId, [schema, route.config ?? {}]);
      return { url, schema: { ...schema, hide: !schema?.operationId } };
    },
    transformObject(result) {
      const document = 'openapiObject' in result ? result.openapiObject : {};
      const paths = document.paths as Record<string, Record<string, Operation>>;
      for (const [path, operations] of Object.entries(paths)) {
        for (const operation of Object.values(operations))
          complete(operation, path, ...(routes.get(operation.operationId) ?? [{}, {}]));
      }
      return { ...document, ...withComponents(paths, table) };
    },
  });
}

/** Adds what follows from a route's path, schema and config, so that no route has to repeat it. */
function complete(operation: Operation, path: string, schema: FastifySchema, config: FastifyContextConfig): void {
  const { access, isChange, changesTagged, requestBody, picker } = config;
  const { requestBody: body, responses } = operation;
  if (body) body.required = Object.values(body.content ?? {}).some((media) => media.schema.required?.length);
  const json = body?.content?.['application/json'];
  if (json && picker) {
    delete json.example;
    json.examples = Object.fromEntries(
      Object.entries(picker).map(([summary, value], index) => [`example${index + 1}`, { summary, value }]),
    );
  }
  if (requestBody) operation.requestBody = requestBody;
  if (isChange || changesTagged) operation.parameters?.push(IF_MATCH, ...(responses[201] ? [IF_NONE_MATCH] : []));
  if (access === 'public') operation.security = [];

  for (const response of Object.values(responses) as Body[]) {
    const title = response.content?.['application/json']?.schema.title;
    if (['Phone', 'Policy', 'Quiet', 'Stack', 'Activation'].includes(title ?? '')) response.headers = ETAG;
    if (title === 'Contact' || title === 'Calendar') response.headers = CONTENT_ETAG;
  }
  if (operation.operationId === 'activate') showDryRun(responses[200] as Body);
  Object.assign(responses, errorsOf(path, schema, config));
}

function showDryRun({ content }: Body): void {
  Object.assign(content?.['application/json'] ?? {}, {
    examples: {
      dryRun: { summary: 'With dryRun=true: a night rule would silence the pager', value: dryRunExample() },
      usual: { summary: 'The usual reply', value: replyExamples().Phone },
    },
  });
}

function withComponents(paths: object, table: Table): object {
  const schemas: Schemas = {};
  const referring = hoist(paths, schemas);
  const responses = hoist({ OtherError: otherError() }, schemas);
  addChoices(schemas, table);
  for (const [title, example] of Object.entries(replyExamples()))
    schemas[title] = { ...schemas[title], examples: [example] };
  return {
    paths: referring,
    components: {
      schemas: Object.fromEntries(Object.entries(schemas).sort(([a], [b]) => (a < b ? -1 : 1))),
      responses,
      securitySchemes: SECURITY_SCHEMES,
    },
  };
}
