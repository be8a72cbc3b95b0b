import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@hey-api/openapi-ts';
import openapiTypescript, { astToString } from 'openapi-typescript';
import { expect, test } from 'vitest';
import { strategies } from '../../../src/index.js';
import { testApp } from '../../support/app.js';
import { daily } from '../../support/calendars.js';
import { TOKEN } from '../../support/client.js';
import { compileAndRun } from '../../support/program.js';
import { scratch } from '../../support/scratch.js';

const documentOf = async (options?) => (await testApp(options)).ok('GET', '/openapi.json');

test('openapi/openapi.json is current (if not, run `npm run openapi`)', async () => {
  await expect(`${JSON.stringify(await documentOf(), null, 2)}\n`).toMatchFileSnapshot('../../../openapi/openapi.json');
});

test('every operation has an id, a tag, a summary, named schemas and its errors', async () => {
  const { paths, tags } = await documentOf();
  for (const operation of Object.values(paths).flatMap(Object.values)) {
    expect(operation).toMatchObject({
      operationId: expect.any(String),
      summary: expect.any(String),
      responses: { default: {} },
    });
    expect(tags.map(({ name }) => name)).toContain(operation.tags[0]);
    for (const body of [operation.requestBody, ...Object.values(operation.responses)]) {
      const json = body?.content?.['application/json'];
      if (json) expect(Object.keys(json.schema), operation.operationId).toEqual(['$ref']);
    }
  }
});

test("a custom strategy's options reach the table and the document by themselves", async () => {
  const options = {
    type: 'object',
    properties: { colour: { $ref: '#/$defs/colour' } },
    $defs: { colour: { enum: ['red'] } },
  };
  const api = await testApp({
    strategies: { ...strategies, flash: { name: 'flash', description: 'A light.', options, advertise() {} } },
  });
  expect((await api.ok('GET', '/v1/strategies')).strategies.at(-1)).toEqual({
    name: 'flash',
    description: 'A light.',
    priority: 50,
    options,
  });
  const { schemas } = (await api.ok('GET', '/openapi.json')).components;
  expect(schemas.StrategyOptions.anyOf).toContainEqual({ $ref: '#/components/schemas/flash.options' });
  expect(schemas['flash.options'].properties.colour.$ref).toBe('#/components/schemas/flash.options/$defs/colour');
});

test('a generated client knows days, strategies and options, and works', { timeout: 120_000 }, async () => {
  const api = await testApp();
  const program = `import createClient from 'openapi-fetch';
    import type { components, paths } from './api.js';
    type Rule = components['schemas']['ActivationInput'];
    // @ts-expect-error
    const day: Rule = { strategy: 'silent', during: [{ days: ['funday'] }] };
    // @ts-expect-error
    const strategy: Rule = { strategy: 'discrete' };
    // @ts-expect-error
    const option: Rule = { strategy: 'forward', options: { tone: 'bell' } };

    const client = createClient<paths>({ baseUrl: '${await api.serve()}' });
    const params = { path: { id: 'alice' } };
    const forward: Rule = { strategy: 'forward', options: { to: '2001' }, when: [{ anonymous: true }], during: [{ days: ['Monday', 'tue'] }] };
    await client.PUT('/v1/phones/{id}', { params, body: { timeZone: 'UTC', strategies: ['screening', forward] } });
    await client.POST('/v1/phones/{id}/quiet/toggle', { params });
    const { data: phone } = await client.GET('/v1/phones/{id}', { params });
    const { data: same } = await client.PUT('/v1/phones/{id}', { params, body: phone });
    const { data: decision } = await client.POST('/v1/phones/{id}/advertise', { params, body: { from: '2002' } });
    console.log(same?.revision, decision?.announcement);`;
  const types = astToString(await openapiTypescript(await api.ok('GET', '/openapi.json')));
  expect(await compileAndRun({ 'program.ts': program, 'api.d.ts': types }, ['openapi-fetch'])).toBe(
    '2 vibrator with screening\n',
  );
});

/** The files of a client from hey-api, by their paths. */
async function generate(document) {
  const path = join(scratch(), 'api');
  await createClient({
    input: document,
    output: { path, module: { extension: '.js' } },
    logs: { level: 'silent', file: false },
  });
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return Object.fromEntries(names.map((name) => [`api/${name}`, readFileSync(join(path, name), 'utf8')]));
}

test("a client from hey-api does the README's example with a token, uploads and listens", {
  timeout: 120_000,
}, async () => {
  const api = await testApp({ token: TOKEN });
  const program = `import { client } from './api/client.gen.js';
    import { advertise, type EventData, events, listCalls, putCalendar, putPhone, toggleQuiet } from './api/index.js';
    client.setConfig({ baseUrl: '${await api.serve()}', auth: '${TOKEN}', throwOnError: true });
    const path = { id: 'kitchen' };
    const body = { region: 'US', timeZone: 'America/New_York', strategies: ['screening'] };
    console.log((await putPhone({ path, body })).data?.announcement);
    console.log((await toggleQuiet({ path })).data?.announcement);
    const { data: decision } = await advertise({ path, body: { from: '(202) 555-0143' } });
    console.log(decision?.trace.map(({ name, outcome }) => name + ' ' + outcome).join(', '));

    const { data: calendar } = await putCalendar({ path: { ...path, name: 'work' }, body: ${JSON.stringify(String(daily(17)))} });
    console.log(calendar?.next[0]?.start);
    await listCalls({ path, query: { disposition: 'missed' } });
    await listCalls({ path, query: { disposition: ['missed', 'voicemail'] } });

    const { stream } = await events({ path, query: { seconds: 1 } });
    for await (const event of stream as AsyncIterable<unknown> as AsyncIterable<EventData>)
      console.log('quiet' in event && event.quiet.enabled);`;
  const output = await compileAndRun({
    'program.ts': program,
    ...(await generate(await api.ok('GET', '/openapi.json'))),
  });
  expect(output.trim().split('\n')).toEqual([
    'ringtone with screening',
    'vibrator with screening',
    'screening wrapped, quiet answered',
    '2030-01-07T17:00:00.000Z',
    'true',
  ]);
});
