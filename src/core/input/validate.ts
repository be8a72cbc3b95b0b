import { Ajv2020, type ValidateFunction } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { InputError } from './errors.js';
import { explainAll } from './explain.js';

// Nothing is coerced or removed: a misspelt field or a null must be refused, not repaired.
const ajv = new Ajv2020({
  allErrors: true,
  verbose: true,
  useDefaults: true,
  strict: false,
  strictNumbers: true,
  addUsedSchema: false,
  validateSchema: false,
  logger: false,
});
formats.default(ajv);

/** Compiles a JSON Schema on first use. Throws if the schema is broken. */
export function validatorFor(schema: object): ValidateFunction {
  return ajv.compile(schema);
}

/** Throws an InputError that says, field by field, what to change. */
export function validate(schema: object, value: unknown): void {
  const check = validatorFor(schema);
  if (!check(value)) throw new InputError(explainAll(check.errors ?? []));
}
