import { Ajv2020, type ErrorObject, type ValidateFunction } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { type FieldError, InputError, quote } from './errors.js';

const MAX_REPORTED = 20;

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

function explainAll(all: ErrorObject[]): FieldError[] {
  const errors = all.slice(0, MAX_REPORTED * 5);
  // Of the forms that a value may take, report on the one it was meant to be.
  const isNoise = (error: ErrorObject): boolean =>
    error.keyword === 'anyOf' ||
    (error.keyword === 'type' &&
      /anyOf\/\d+\/type$/.test(error.schemaPath) &&
      errors.some(
        (other) =>
          other.instancePath.startsWith(`${error.instancePath}/`) ||
          (other.instancePath === error.instancePath && other.keyword !== 'type' && other.keyword !== 'anyOf'),
      ));
  const details = new Map<string, string>();
  for (const error of errors.filter((each) => !isNoise(each))) {
    const { pointer, detail } = explain(error);
    const before = details.get(pointer);
    if (before === undefined) details.set(pointer, detail);
    else if (error.keyword === 'type') details.set(pointer, `${before.slice(0, -1)} or ${error.params.type}.`);
  }
  return [...details].slice(0, MAX_REPORTED).map(([pointer, detail]) => ({ pointer, detail }));
}

function explain({ keyword, params, instancePath: pointer, parentSchema, message }: ErrorObject): FieldError {
  const child = (key: string): string => `${pointer}/${key.slice(0, 80).replaceAll('~', '~0').replaceAll('/', '~1')}`;
  const hint = parentSchema?.description ? ` ${parentSchema.description}` : '';
  switch (keyword) {
    case 'additionalProperties':
    case 'unevaluatedProperties': {
      const key: string = params.additionalProperty ?? params.unevaluatedProperty;
      const known = Object.keys(parentSchema?.properties ?? {}).join(', ');
      const advice = known ? `Known fields: ${known}.` : 'Nothing is expected here.';
      return { pointer: child(key), detail: `Unknown field ${quote(key)}. ${advice}` };
    }
    case 'required':
      return { pointer: child(params.missingProperty), detail: `Add the required field "${params.missingProperty}".` };
    case 'enum':
      return { pointer, detail: `Must be one of: ${params.allowedValues.join(', ')}.` };
    case 'type':
      return { pointer, detail: `Must be of type ${[params.type].flat().join(' or ')}.` };
    case 'pattern':
      return { pointer, detail: `This text is not allowed here.${hint || ` It must match ${params.pattern}.`}` };
    case 'minItems':
    case 'minProperties':
      if (params.limit === 1) return { pointer, detail: 'Must not be empty: fill it in, or leave it out.' };
  }
  return { pointer, detail: `${message?.replace(/^must( NOT)?/, (start) => `M${start.slice(1).toLowerCase()}`)}.` };
}
