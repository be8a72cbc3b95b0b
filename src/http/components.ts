// Routes hold their schemas inline, which keeps types and validation simple. The document names each one once.

import { Options } from '../core/input/schemas.js';
import { Phone } from '../core/phone.js';
import type { Table } from '../core/table.js';
import { toSip } from '../sip/instructions.js';
import { EXAMPLE_CALLER } from './requests.js';

const PREFIX = '#/components/schemas/';

/** Moves every schema with a `title` into `schemas`, and leaves a reference in its place. */
export function hoist(node: unknown, schemas: Record<string, object>): unknown {
  if (Array.isArray(node)) return node.map((item) => hoist(item, schemas));
  if (typeof node !== 'object' || node === null) return node;
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, hoist(value, schemas)]));
  if (typeof copy.title !== 'string') return copy;
  schemas[copy.title] ??= copy;
  return { $ref: PREFIX + copy.title };
}

/** Each strategy's own options schema, and the union that rules refer to. */
export function optionSchemas(table: Table): Record<string, object> {
  const entries = [...table.values()].map(({ name, description, options }): [string, object] => {
    const title = `${name}.options`;
    // A schema's references to its own parts must follow it into the document.
    const schema = JSON.parse(JSON.stringify(options).replaceAll('"$ref":"#', `"$ref":"${PREFIX}${title}`));
    return [
      title,
      { ...schema, $id: undefined, $schema: undefined, title, description: `Options of \`${name}\`. ${description}` },
    ];
  });
  const union = { ...Options, anyOf: entries.map(([title]) => ({ $ref: PREFIX + title })) };
  return { StrategyOptions: union, ...Object.fromEntries(entries) };
}

/** Replies from a real phone, which read better than the placeholders that Swagger would make up. */
export function replyExamples(): Record<string, object> {
  const settings = { id: 'alice', name: 'Alice', number: '+12025550100', timeZone: 'America/New_York' };
  const clock = (): number => Date.parse('2030-01-15T12:00:00Z');
  const phone = new Phone({ ...settings, strategies: ['screening'] }, { clock });
  const quiet = phone.setQuiet({ enabled: true, minutes: 60 });
  const decision = { ...phone.advertise({ from: EXAMPLE_CALLER }), id: '0b9e6f52-6f0d-4c53-9c1e-3d1f0a7b8c21' };
  return {
    Phone: phone.toJSON(),
    Stack: { strategies: phone.strategies },
    Quiet: quiet,
    Decision: decision,
    Forecast: { spans: phone.forecast() },
    SipInstructions: toSip(decision, phone.info),
  };
}
