// Routes hold their schemas inline, which keeps types and validation simple. The document names each one once.

import { Name, Options } from '../../core/input/schemas.js';
import type { Table } from '../../core/table.js';
import { DAY_NAMES, DAYS } from '../../core/time/windows.js';

const PREFIX = '#/components/schemas/';

export type Schemas = Record<string, { properties?: Record<string, object>; [keyword: string]: unknown }>;

/** Moves every schema with a `title` into `schemas`, and leaves a reference in its place. */
export function hoist(node: unknown, schemas: Schemas): unknown {
  if (Array.isArray(node)) return node.map((item) => hoist(item, schemas));
  if (typeof node !== 'object' || node === null) return node;
  const copy = Object.fromEntries(
    Object.entries(node).map(([key, value]) => [key, /^examples?$/.test(key) ? value : hoist(value, schemas)]),
  );
  if (typeof copy.title !== 'string') return copy;
  schemas[copy.title] ??= copy;
  return { $ref: PREFIX + copy.title };
}

/** Gives a generated client's editor the days, the strategies, and the options that go with each. */
export function addChoices(schemas: Schemas, table: Table): void {
  // The service reads more than these, such as "TUES", or the name of a strategy that has been removed.
  const offer = (choices: string[]): object => ({ enum: choices, 'x-open-enum': true });
  Object.assign(schemas.Day ?? {}, offer([...DAYS, ...DAY_NAMES]));
  schemas.StrategyName = { ...Name, description: 'A row of the strategy table.', ...offer([...table.keys()]) };
  const strategy = { $ref: `${PREFIX}StrategyName` };

  const variants = [...table.values()].map(({ name, description, options }) => {
    const title = `${name}.options`;
    // A schema's references to its own parts must follow it into the document.
    const schema = JSON.parse(JSON.stringify(options).replaceAll('"$ref":"#', `"$ref":"${PREFIX}${title}`));
    schemas[title] = {
      ...schema,
      $id: undefined,
      $schema: undefined,
      title,
      description: `Options of \`${name}\`. ${description}`,
    };
    return { type: 'object', properties: { strategy: { const: name }, options: { $ref: PREFIX + title } } };
  });
  schemas.StrategyOptions = { ...Options, anyOf: variants.map(({ properties }) => properties.options) };
  schemas.StrategyChoice = { description: 'Each strategy with its options.', anyOf: variants };
  // The choice gives the options their type. A union here would be multiplied by it.
  const { description } = Options as { description?: string };
  for (const [rule, options] of [
    [schemas.ActivationInput, { description }],
    [schemas.Activation, { description, type: 'object', additionalProperties: true }],
  ] as const) {
    Object.assign(rule ?? {}, {
      properties: { ...rule?.properties, strategy, options },
      allOf: [{ $ref: `${PREFIX}StrategyChoice` }],
    });
  }
}
