import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ics, startFeed } from '../support/calendars.js';
import { ALICE, CALLER, OFFICE, TOKEN, US } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { startCluster } from '../support/postgres.js';
import { ROOT } from '../support/process.js';
import { scratch } from '../support/scratch.js';

let cluster: Awaited<ReturnType<typeof startCluster>>;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.remove());

const document = JSON.parse(readFileSync(`${ROOT}openapi/openapi.json`, 'utf8'));
const ajv = formats.default(new Ajv2020({ strict: false })).addSchema(document, 'api');
const follow = (node) =>
  node?.$ref
    ? node.$ref
        .split('/')
        .slice(1)
        .reduce((parent, key) => parent[key], document)
    : node;

const TEXTS = [
  '',
  ' ',
  'alice',
  'silent',
  'forward',
  'quiet',
  'constructor',
  '__proto__',
  'mon',
  '22:00',
  '24:00',
  'UTC',
  'de',
  CALLER,
  '2001',
  'sip:a@b',
  '\0',
  'a\r\nb',
  '\ud800',
  "'; drop table phones; --",
  '%',
  '😀',
  '0000-01-01',
  '9999-12-31',
  '1970-01-01T00:00:00Z',
  '9999-12-31T23:59:59Z',
  '2031-01-01T00:00:00Z',
  'x'.repeat(3_000),
];
const text = fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...TEXTS) }, fc.string({ unit: 'binary' }));
const number = fc.constantFrom(0, 1, 5, -1, 0.5, 1e-9, 31, 2 ** 31, 1e300);

/** Mostly of the right shape, so that requests get past the schema to the code behind it. */
function nearly(reference) {
  const schema = follow(reference);
  const fields = Object.entries(schema.properties ?? {}).map(([key, child]) => [
    key,
    fc.option(nearly(child), { nil: undefined, freq: 2 }),
  ]);
  const sparse = fc.tuple(
    fc.record(Object.fromEntries(fields)),
    fc.subarray(
      fields.map(([key]) => key),
      { maxLength: Math.min(3, fields.length) },
    ),
  );
  const byType = {
    object: () =>
      sparse.map(([all, keys]) =>
        Object.fromEntries([...(schema.required ?? []), ...keys].map((key) => [key, all[key]])),
      ),
    array: () => fc.array(nearly(schema.items), { minLength: 1, maxLength: 2 }),
    boolean: fc.boolean,
    integer: () => number,
    number: () => number,
    null: () => fc.constant(null),
  };
  const shaped = schema.anyOf
    ? fc.oneof(...schema.anyOf.map(nearly))
    : schema.enum
      ? fc.constantFrom(...schema.enum)
      : (byType[schema.type]?.() ?? text);
  return fc.oneof({ weight: 15, arbitrary: shaped }, fc.jsonValue({ maxDepth: 2 }));
}

function requests(path, { parameters = [], requestBody }) {
  const usually = (usual, unusual) => fc.oneof({ weight: 7, arbitrary: usual }, unusual);
  const escaped = (value) =>
    encodeURIComponent(String(typeof value === 'object' ? JSON.stringify(value) : value).toWellFormed());
  const within = (place, valuesOf) =>
    fc.record(
      Object.fromEntries(parameters.filter((each) => each.in === place).map((each) => [each.name, valuesOf(each)])),
    );
  const content = requestBody?.content ?? {};
  const json = content['application/json'];
  const file = content['text/csv'] ?? content['text/calendar'];
  // A calendar's JSON example names a feed on another host, so its file is the example that is sent.
  const bodies = [
    file ? fc.constant(file.example) : fc.constant(JSON.stringify(json?.example ?? json?.examples.example1.value)),
    ...(json ? [nearly(json.schema), nearly(json.schema)] : []).map((each) => each.map((body) => JSON.stringify(body))),
  ];
  const usualBody = fc.oneof(...bodies);
  return fc.record({
    url: fc
      .tuple(
        // An empty or dotted segment would be another route.
        within('path', ({ example }) =>
          usually(
            fc.constant(example),
            text.filter((value) => !/^\.*$/.test(value)),
          ),
        ),
        within('query', ({ schema }) => fc.option(nearly(schema), { nil: undefined, freq: 2 })),
      )
      .map(([segments, query]) => {
        const pairs = Object.entries(query).flatMap(([key, value]) =>
          value === undefined ? [] : `${key}=${escaped(value)}`,
        );
        return `${path.replace(/\{(\w+)\}/g, (_, name) => escaped(segments[name]))}?${pairs.join('&')}`;
      }),
    body: usually(
      usualBody,
      fc.oneof(text, fc.json(), fc.uint8Array().map(Buffer.from), fc.constant('['.repeat(9_000))),
    ),
    headers: usually(
      fc.constant({}),
      fc.record({
        'content-type': fc.constantFrom('application/json', 'text/xml', ';;', 'multipart/form-data'),
        'if-match': fc.constantFrom('*', '"', '"1"'),
      }),
    ),
  });
}

test.each(['SQLite', 'PostgreSQL'])(
  'malformed requests give no 500 on %s, and replies match the document',
  { timeout: 300_000 },
  async (kind) => {
    const database = kind === 'SQLite' ? join(scratch(), 'test.db') : await cluster.newDatabase();
    const api = await startCommand({ database, token: TOKEN, args: ['--allow-feed-host', '127.0.0.1'] });
    const feed = await startFeed(ics('DTSTART:20300301T090000Z|DURATION:PT1H'));
    const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.entries(methods).map((entry) => [path, ...entry]),
    );
    // A stream has no end to wait for. test/http/events.test.ts sends it what is wrong.
    for (const [path, method, operation] of operations.filter(([each]) => !each.endsWith('/events'))) {
      await api.ok('PUT', ALICE, {
        ...US,
        policies: [],
        strategies: [
          { name: 'my-rule', strategy: 'screening' },
          { name: 'night', strategy: 'silent', during: [{ days: ['sun'] }], unless: [{ repeat: {} }] },
        ],
      });
      await api.ok('PUT', `${ALICE}/contacts/mum`, { numbers: [CALLER] });
      await api.ok('PUT', OFFICE, { ...US, strategies: [{ name: 'my-rule', strategy: 'silent' }] });
      await api.ok('PUT', `${OFFICE}/contacts/mum`, { numbers: [CALLER] });
      if (path.includes('/calendars'))
        await api.ok('PUT', `${path.includes('/policies') ? OFFICE : ALICE}/calendars/work`, { url: feed.url });
      await api.send('POST', '/v1/keys', { id: 'example', role: 'switch' });
      const statuses = [];
      // A calendar gets fewer requests, because each one that is read starts a worker.
      for (const { url, body, headers } of await fc.sample(requests(path, operation), {
        seed: 5,
        numRuns: path.includes('/calendars/') ? 30 : 100,
      })) {
        const reply = await api.send(method.toUpperCase(), url, method === 'get' ? undefined : body, headers);
        const what = `${method} ${url.slice(0, 200)} ${String(body).slice(0, 300)} gave ${reply.status} ${reply.text.slice(0, 300)}\n${api.output()}`;
        const response = follow(operation.responses[reply.status] ?? operation.responses.default);
        expect.soft(reply.status < 500 && response !== undefined, what).toBe(true);
        statuses.push(reply.status);
        if (reply.status === 204) continue;
        const { schema } = response.content[reply.headers['content-type'].split(';')[0]];
        if (schema.$ref)
          expect.soft(ajv.validate(`api${schema.$ref}`, reply.body), `${ajv.errorsText()}: ${what}`).toBe(true);
      }
      expect.soft(Math.min(...statuses), `no ${operation.operationId} succeeded`).toBeLessThan(300);
    }
    expect(await api.stop()).toBe(0);
    expect(api.output()).not.toMatch(/"level"/);
  },
);
