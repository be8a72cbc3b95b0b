import openapiTypescript, { astToString } from 'openapi-typescript';
import { expect, test } from 'vitest';
import { strategies } from '../../../src/index.js';
import { testApp } from '../../support/app.js';
import { compileAndRun } from '../../support/program.js';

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
