// Turns a validator's complaints into advice.
import type { ErrorObject } from 'ajv/dist/2020.js';
import { type FieldError, quote } from './errors.js';
import type { JsonSchema } from './json-schema.js';
import { adviceOnUnknown } from './unknown-fields.js';

const MAX_REPORTED = 20;
const MAX_ECHOED = 200;

export function explainAll(all: ErrorObject[]): FieldError[] {
  const errors = all.slice(0, MAX_REPORTED * 5);
  // Of the forms that a value may take, report on the one it was meant to be.
  const isNoise = (error: ErrorObject): boolean =>
    error.keyword === 'anyOf' ||
    (/anyOf\/\d+\/(type|enum)$/.test(error.schemaPath) &&
      errors.some(
        (other) =>
          other.instancePath.startsWith(`${error.instancePath}/`) ||
          (other.instancePath === error.instancePath && ![error.keyword, 'type', 'anyOf'].includes(other.keyword)),
      ));
  const causes = errors.filter((each) => !isNoise(each));
  const details = new Map<string, string>();
  for (const error of causes) {
    const { pointer, detail } = explain(error, causes);
    if (!details.has(pointer)) details.set(pointer, detail);
  }
  return [...details].slice(0, MAX_REPORTED).map(([pointer, detail]) => ({ pointer, detail }));
}

function explain(
  { keyword, params, instancePath: pointer, parentSchema, message, data }: ErrorObject,
  all: ErrorObject[],
): FieldError {
  const child = (key: string): string => `${pointer}/${key.slice(0, 80).replaceAll('~', '~0').replaceAll('/', '~1')}`;
  const hint = parentSchema?.description ? ` ${parentSchema.description}` : '';
  switch (keyword) {
    case 'additionalProperties':
    case 'unevaluatedProperties': {
      const key: string = params.additionalProperty ?? params.unevaluatedProperty;
      return {
        pointer: child(key),
        detail: `Unknown field ${quote(key)}. ${adviceOnUnknown(key, parentSchema as JsonSchema)}`,
      };
    }
    case 'required': {
      const key: string = params.missingProperty;
      const meaning = parentSchema?.properties?.[key]?.description ?? '';
      return { pointer: child(key), detail: `Add the required field "${key}". ${meaning}`.trim() };
    }
    case 'enum':
      return { pointer, detail: `Must be one of: ${params.allowedValues.join(', ')}.` };
    case 'type': {
      const forms = all.filter((other) => other.keyword === 'type' && other.instancePath === pointer);
      const examples = forms.map(
        ({ parentSchema: form }) => asListOfOne(data, form as JsonSchema) ?? exampleOf(form as JsonSchema),
      );
      const example = examples.find(Boolean);
      const types = forms.flatMap((form) => form.params.type).join(' or ');
      const key = /\/([a-z]+)$/i.exec(pointer)?.[1];
      const advice = example ? ` Write it like this: ${key ? `"${key}":` : ''}${example}` : '';
      return { pointer, detail: `Must be of type ${types}.${advice}` };
    }
    case 'pattern':
      return { pointer, detail: `This text is not allowed here.${hint || ` It must match ${params.pattern}.`}` };
    case 'minItems':
    case 'minProperties':
      if (params.limit === 1) return { pointer, detail: 'Must not be empty: fill it in, or leave it out.' };
  }
  return { pointer, detail: `${message?.replace(/^must( NOT)?/, (start) => `M${start.slice(1).toLowerCase()}`)}.` };
}

/** Someone who has left out only the brackets must not be shown another condition than their own. */
function asListOfOne(value: unknown, { items }: JsonSchema): string | undefined {
  const isOneItem = items?.type === 'object' && typeof value === 'object' && value !== null;
  const text = isOneItem ? JSON.stringify([value]) : undefined;
  return text && text.length <= MAX_ECHOED ? text : undefined;
}

export function exampleOf({ examples, items }: JsonSchema = {}): string | undefined {
  if (examples) return JSON.stringify(examples[0]);
  return items?.examples && `[${exampleOf(items)}]`;
}
