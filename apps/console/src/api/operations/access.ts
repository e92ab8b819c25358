import type { NewApiKey } from '#client';
import { ApiKey, Viewer } from '#contract';
import { type ListPage, listPageOf, operation } from '../call.js';
import { fieldsOf } from '../selection.js';

export const getViewer = operation<object, { viewer: Viewer }>(
  `query Viewer { viewer { ${fieldsOf(Viewer)} } }`,
);

export const listKeys = operation<object, { page: ListPage<ApiKey> }>(
  `query Keys($after: String) { page: keys(first: 50, after: $after) ${listPageOf(fieldsOf(ApiKey))} }`,
);

export const createKey = operation<{ input: NewApiKey }, { createKey: { secret: string } }>(
  'mutation CreateKey($input: NewApiKey!) { createKey(input: $input) { id secret } }',
);

export const revokeKey = operation<{ id: string }, unknown>(
  'mutation RevokeKey($id: ID!) { revokeKey(id: $id) }',
);
