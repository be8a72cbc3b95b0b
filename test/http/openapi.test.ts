import { expect, test } from 'vitest';
import { strategies } from '../../src/index.js';
import { testApp } from '../support/app.js';

const documentOf = async (options?) => (await testApp(options)).ok('GET', '/openapi.json');

test('openapi/openapi.json is current (if not, run `npm run openapi`)', async () => {
  await expect(`${JSON.stringify(await documentOf(), null, 2)}\n`).toMatchFileSnapshot('../../openapi/openapi.json');
});

test('every operation has an id, a tag, a summary, named schemas and its errors', async () => {
  const { paths, tags } = await documentOf();
  for (const operation of Object.values(paths).flatMap(Object.values)) {
    expect(operation).toMatchObject({
      operationId: expect.any(String),
      summary: expect.any(String),
      responses: { 403: {} },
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
