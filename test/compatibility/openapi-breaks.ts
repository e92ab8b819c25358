/** What a client of the old document could no longer do, or no longer rely on. */
export function findOpenApiBreaks(before, after) {
  const breaks = [];
  const compared = new Set();
  const resolve = (schema, document) =>
    schema?.$ref ? document.components.schemas[schema.$ref.split('/').at(-1)] : schema;

  function compare(oldRef, newRef, location, isInput) {
    const key = `${oldRef?.$ref} ${newRef?.$ref} ${isInput}`;
    if (!oldRef || (oldRef.$ref && compared.has(key))) return;
    compared.add(key);
    const [was, now] = [resolve(oldRef, before), resolve(newRef, after)];
    if (!now) return void breaks.push(`${location} is gone`);
    if (String(was.type) !== String(now.type)) breaks.push(`${location} changed its type`);
    for (const value of was.enum ?? [])
      if (now.enum?.includes(value) === false) breaks.push(`${location} lost ${value}`);
    const [needs, has] = isInput ? [now, was] : [was, now];
    for (const name of needs.required ?? []) {
      if (!has.required?.includes(name))
        breaks.push(`${location}.${name} is ${isInput ? 'now required' : 'no longer required'}`);
    }
    for (const [limit, sign] of Object.entries(
      isInput ? { minimum: 1, minLength: 1, minItems: 1, maximum: -1, maxLength: -1, maxItems: -1 } : {},
    )) {
      if (sign * now[limit] > sign * (was[limit] ?? -sign * Infinity))
        breaks.push(`${location} has a tighter ${limit}`);
    }
    for (const [name, property] of Object.entries(was.properties ?? {}))
      compare(property, now.properties?.[name], `${location}.${name}`, isInput);
    compare(was.items, now.items, `${location}[]`, isInput);
    for (const [index, option] of (was.anyOf ?? []).entries()) {
      compare(
        option,
        option.$ref ? now.anyOf?.find((other) => other.$ref === option.$ref) : now.anyOf?.[index],
        `${location}|${index}`,
        isInput,
      );
    }
  }

  function compareContent(was, now, location, isInput) {
    for (const [type, { schema }] of Object.entries(was?.content ?? {}))
      compare(schema, now?.content?.[type]?.schema, location, isInput);
  }

  const parametersOf = ({ parameters = [] }) => ({
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    required: parameters.filter((parameter) => parameter.required).map(({ name }) => name),
  });

  for (const [path, methods] of Object.entries(before.paths)) {
    for (const [method, was] of Object.entries(methods)) {
      const [now, location] = [after.paths[path]?.[method], `${method} ${path}`];
      if (!now) {
        breaks.push(`${location} is gone`);
        continue;
      }
      compare(parametersOf(was), parametersOf(now), `${location} parameters`, true);
      compareContent(was.requestBody, now.requestBody, `${location} body`, true);
      for (const [status, response] of Object.entries(was.responses))
        compareContent(response, now.responses[status], `${location} ${status}`, false);
    }
  }
  return breaks;
}
