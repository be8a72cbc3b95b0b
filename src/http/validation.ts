import type { FastifySchemaCompiler } from 'fastify';
import { InputError } from '../core/input/errors.js';
import type { JsonSchema } from '../core/input/json-schema.js';
import { validate } from '../core/input/validate.js';

/**
 * Queries and forms hold only text, so their numbers and booleans are converted, and an empty one counts as absent.
 * A field that may be repeated becomes a list even if it is there only once.
 * JSON is never coerced.
 */
export function fromText(schema: JsonSchema, fields: Record<string, unknown>): Record<string, unknown> {
  for (const [key, value] of Object.entries(fields)) {
    const field = schema.properties?.[key];
    const forms = field?.anyOf ?? [field];
    if (field && Array.isArray(value) && !forms.some((form) => form?.type === 'array'))
      throw new InputError(`Give "${key}" only once.`, `/${key}`);
    const type = forms[0]?.type;
    if (type === 'array') fields[key] = [value].flat();
    if (typeof value !== 'string' || (type !== 'integer' && type !== 'number' && type !== 'boolean')) continue;
    if (/^-?\d+(\.\d+)?$/.test(value)) fields[key] = Number(value);
    else if (/^(true|false)$/i.test(value)) fields[key] = value.toLowerCase() === 'true';
    else if ((value === '' || value === '<null>') && !field?.['x-refuses-empty']) delete fields[key];
  }
  return fields;
}

/** The core's validator serves HTTP too, so the library and the API refuse the same things in the same words. */
export const compileValidator: FastifySchemaCompiler<object> =
  ({ schema, httpPart }) =>
  (data) => {
    try {
      validate(schema, httpPart === 'querystring' ? fromText(schema, data) : data);
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const place = httpPart === 'body' ? '' : ` (This is in the ${httpPart === 'params' ? 'path' : 'query'}.)`;
      return {
        error: new InputError(error.errors.map(({ pointer, detail }) => ({ pointer, detail: detail + place }))),
      };
    }
  };
