import { buildClientSchema, getIntrospectionQuery, printSchema } from 'graphql';
import { ADMIN_KEY } from './service.js';

/** What a running service says of its two APIs, by the path of the committed copy. */
export async function fetchSchemas(url) {
  const introspection = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { authorization: `Bearer ${ADMIN_KEY}`, 'content-type': 'application/json' },
    body: JSON.stringify({ query: getIntrospectionQuery({ oneOf: true }) }),
  });
  const openApi = await fetch(`${url}/openapi.json`);
  return {
    'apps/api/schema.graphql': `${printSchema(buildClientSchema((await introspection.json()).data))}\n`,
    'apps/api/openapi.json': `${JSON.stringify(await openApi.json(), null, 1)}\n`,
  };
}
