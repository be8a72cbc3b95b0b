// Lists what a client of one OpenAPI document would lose under another.

const follow = (document, node) =>
  node?.$ref
    ? follow(
        document,
        node.$ref
          .split('/')
          .slice(1)
          .reduce((parent, key) => parent[key], document),
      )
    : node;

/** The forms that a value may take: one for each alternative and type. */
function formsOf(document, node) {
  const { anyOf, ...schema } = follow(document, node);
  // Alternatives beside a type of its own only describe an object, as for a strategy's options.
  if (anyOf && !schema.type) return anyOf.flatMap((each) => formsOf(document, each));
  // An open list is for editors: the service takes other values too, as program.ts shows.
  const values = 'const' in schema ? [schema.const] : schema['x-open-enum'] ? undefined : schema.enum;
  return [schema.type ?? (values && typeof values[0])].flat().map((type) => ({ ...schema, type, enum: values }));
}

const LOWER = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const UPPER = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];

export function breaks(released, current) {
  /** A request may only get wider. A reply may only get narrower, and gain keys. */
  function compare(before, after, place, isRequest) {
    if (!after) return [`${place} is gone`];
    const [olds, news] = [formsOf(released, before), formsOf(current, after)];
    return (isRequest ? olds : news).flatMap((form) => {
      const results = (isRequest ? news : olds)
        .filter(({ type }) => !type || type === form.type || (type === 'number' && form.type === 'integer'))
        .map((other) => (isRequest ? compareForm(form, other, place, true) : compareForm(other, form, place, false)));
      return results.toSorted((a, b) => a.length - b.length)[0] ?? [`${place} has changed its type`];
    });
  }

  function compareForm(before, after, place, isRequest) {
    const [inner, outer] = isRequest ? [before, after] : [after, before];
    const changed = [
      ...LOWER.filter((key) => key in outer && !(inner[key] >= outer[key])),
      ...UPPER.filter((key) => key in outer && !(inner[key] <= outer[key])),
      ...['pattern', 'format'].filter((key) => key in outer && inner[key] !== outer[key]),
      ...(outer.enum && !inner.enum?.every((value) => outer.enum.includes(value)) ? ['enum'] : []),
      ...((outer.required ?? []).every((key) => inner.required?.includes(key)) ? [] : ['required']),
      ...('default' in before && before.default !== after.default ? ['default'] : []),
    ];
    return [
      ...changed.map((key) => `${place} has changed its ${key}`),
      ...Object.entries(before.properties ?? {}).flatMap(([key, child]) =>
        compare(child, after.properties?.[key], `${place}.${key}`, isRequest),
      ),
      ...(before.items ? compare(before.items, after.items ?? {}, `${place}[]`, isRequest) : []),
    ];
  }

  const compareBodies = (before, after, place, isRequest) =>
    Object.entries(before?.content ?? {}).flatMap(([type, { schema }]) =>
      compare(schema, after?.content?.[type]?.schema, place, isRequest),
    );

  function compareOperation(before, after) {
    const id = before.operationId;
    if (after?.operationId !== id) return [`${id} is gone`];
    const twin = (parameter, { parameters = [] }) =>
      parameters.find((other) => other.name === parameter.name && other.in === parameter.in);
    return [
      ...(before.parameters ?? []).flatMap((each) =>
        compare(each.schema, twin(each, after)?.schema, `${id} ${each.name}`, true),
      ),
      ...(after.parameters ?? [])
        .filter((each) => each.required && !twin(each, before)?.required)
        .map(({ name }) => `${id} now needs ${name}`),
      ...(after.requestBody?.required && !before.requestBody?.required ? [`${id} now needs a body`] : []),
      ...compareBodies(before.requestBody, after.requestBody, `${id} body`, true),
      ...Object.entries(before.responses)
        .filter(([status]) => status < 300)
        .flatMap(([status, reply]) => {
          const now = after.responses[status];
          if (!now) return [`${id} ${status} is gone`];
          const lost = Object.keys(reply.headers ?? {}).filter((name) => !now.headers?.[name]);
          return [
            ...lost.map((name) => `${id} ${status} ${name} is gone`),
            ...compareBodies(reply, now, `${id} ${status}`, false),
          ];
        }),
    ];
  }

  return [
    ...Object.entries(released.paths).flatMap(([path, operations]) =>
      Object.entries(operations).flatMap(([method, operation]) =>
        compareOperation(operation, current.paths[path]?.[method]),
      ),
    ),
    // Generated clients name their types after these.
    ...Object.entries(released.components.schemas).flatMap(([name, schema]) => {
      const now = current.components.schemas[name];
      return name.endsWith('.options') || !now ? compare(schema, now, name, true) : [];
    }),
  ];
}
