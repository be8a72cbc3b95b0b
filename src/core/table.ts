import Type from 'typebox';
import { field, InputError, messageOf, quote } from './input/errors.js';
import { Closed, Priority } from './input/schemas.js';
import { validate, validatorFor } from './input/validate.js';
import type { PhoneInfo } from './rules/settings.js';
import { isReplaceable } from './strategies/index.js';
import type { Strategy, StrategyTable } from './strategy.js';

const DEFAULT_PRIORITY = 50;
const NO_OPTIONS = Closed({});

const Definition = Type.Object({
  name: Type.String({
    pattern: '^(?!quiet$)[A-Za-z][\\w.-]{0,63}$',
    description: 'Use up to 64 letters, digits, dots, dashes and underscores, a letter first. "quiet" is reserved.',
  }),
  description: Type.String(),
  priority: Type.Optional(Priority),
  options: Type.Optional(Type.Object({})),
});

/** A strategy that has been checked, with its defaults filled in. */
interface Row {
  name: string;
  description: string;
  priority: number;
  options: object;
  strategy: Strategy<object>;
  readOptions(options: object, phone: PhoneInfo): object;
}

export type Table = ReadonlyMap<string, Row>;

const checked = new WeakMap<StrategyTable, Table>();

/** A table is checked when a phone or an app is given it, not when a call reaches it. */
export function checkTable(strategies: StrategyTable): Table {
  const known = checked.get(strategies);
  if (known) return known;
  const table = new Map<string, Row>();
  for (const [key, strategy] of Object.entries(strategies)) {
    const row = field(key, () => checkStrategy(strategy));
    const other = table.get(row.name)?.strategy;
    if (other && isReplaceable(strategy)) continue;
    if (other && !isReplaceable(other)) throw new InputError(`Two strategies are named ${quote(row.name)}.`, `/${key}`);
    table.set(row.name, row);
  }
  checked.set(strategies, table);
  return table;
}

export function checkStrategy(strategy: Strategy<object>): Row {
  validate(Definition, strategy);
  if (typeof strategy.advertise !== 'function') throw new InputError('Must be a function.', '/advertise');
  const { name, description, priority = DEFAULT_PRIORITY, options = NO_OPTIONS } = strategy;
  // Misspelt options are refused like any other field, unless the schema lets them in.
  const schema = 'properties' in options ? { unevaluatedProperties: false, ...options } : options;
  try {
    validatorFor(schema);
  } catch (error) {
    throw new InputError(`Not a usable JSON Schema: ${messageOf(error)}`, '/options');
  }

  function readOptions(input: object, phone: PhoneInfo): object {
    // Validation fills in the schema's defaults, and the input is not ours to change.
    const given = structuredClone(input);
    validate(schema, given);
    try {
      return strategy.prepare?.(given, phone) ?? given;
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(messageOf(error));
    }
  }
  return { name, description, priority, options, strategy, readOptions };
}
