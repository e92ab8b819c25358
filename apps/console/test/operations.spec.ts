import { readdirSync, readFileSync } from 'node:fs';
import { buildSchema, parse, validate } from 'graphql';

const schema = buildSchema(readFileSync('apps/api/schema.graphql', 'utf8'));

it.each(readdirSync('apps/console/src/api/operations'))(
  'asks only for what the schema has, in %s',
  async (file) => {
    const operations = Object.values(await import(`../src/api/operations/${file}`));
    expect(operations).not.toEqual([]);
    expect(operations.flatMap(({ query }) => validate(schema, parse(query)))).toEqual([]);
  },
);
