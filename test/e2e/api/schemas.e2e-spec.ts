import { readFileSync } from 'node:fs';
import { buildSchema, getNamedType, isLeafType, isUnionType } from 'graphql';
import { descriptorOf, Job } from '#contract';
import { Client, sharedService } from '../../support/client.js';
import { fetchSchemas } from '../../support/schemas.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

it('serves the committed schemas (`npm run schemas` rewrites them)', async () => {
  for (const [path, text] of Object.entries(await fetchSchemas(sharedService().url))) {
    expect(text).toBe(readFileSync(path, 'utf8'));
  }
});

it('resolves every reference in the OpenAPI document', () => {
  const text = readFileSync('apps/api/openapi.json', 'utf8');
  const references = [...text.matchAll(/"\$ref": "(.*)"/g)].map((match) => match[1]);
  const components = Object.keys(JSON.parse(text).components.schemas).map(
    (name) => `#/components/schemas/${name}`,
  );
  expect(new Set(references)).toEqual(new Set(components));
});

it('gives the same JSON for every kind of job through REST and GraphQL', async () => {
  const schema = buildSchema(readFileSync('apps/api/schema.graphql', 'utf8'));
  expect(schema.getType('JobSpec').isOneOf).toBe(true);

  /** Selects just the fields that the REST response has. */
  function select(type, values, kind) {
    const named = getNamedType(type);
    const objects = values.flat(Infinity).filter((value) => value !== null && value !== undefined);
    if (isLeafType(named)) return '';
    if (objects.every((item) => Object.keys(item).length === 0)) return '{ __typename }';
    const keys = [...new Set(objects.flatMap((item) => Object.keys(item)))];
    if (isUnionType(named)) {
      const member = schema.getType(descriptorOf(kind).result.meta().id);
      return `{ ... on ${member.name} ${select(member, objects, kind)} }`;
    }
    return `{ ${keys
      .map(
        (key) =>
          `${key} ${select(
            named.getFields()[key].type,
            objects.map((item) => item[key]),
            kind,
          )}`,
      )
      .join(' ')} }`;
  }

  const api = await Client.ofNewProject();
  await api.upload('homes', homes());
  await api.run({ train: { ...PRICE_MODEL, name: 'price' } });
  await api.run({ train: { dataset: 'homes', target: 'sold', validation: { folds: 3 } } });
  await api.run({
    transform: {
      dataset: 'homes',
      steps: [
        { fillMissing: { column: 'area', strategy: 'MEAN', groupBy: ['region'] } },
        { sort: { by: [{ column: 'area' }] } },
      ],
    },
  });
  await api.run({ query: { sql: 'SELECT $n AS n', tables: [], parameters: [{ name: 'n', value: 1 }] } });
  await api.run({ outliers: { dataset: 'homes', method: 'IQR' } });
  await api.run({ evaluate: { models: ['price', 'price@1'], dataset: 'homes' } });
  await api.run({ drift: { model: 'price', dataset: 'homes' } });
  await api.run({ promote: { model: 'price' } });
  await api.run({ predict: { model: 'price', dataset: 'homes' } });
  await api.read('/v1/datasets/homes/profile?wait=60');

  const { items } = await api.read('/v1/jobs');
  expect(new Set(items.map((job) => job.kind))).toEqual(new Set(Job.shape.kind.options));
  for (const job of items) {
    expect(Job.safeParse(job).error).toBeUndefined();
    expect(
      (await api.data(`{ job(id: "${job.id}") ${select(schema.getType('Job'), [job], job.kind)} }`)).job,
    ).toMatchObject(job);
  }
});
