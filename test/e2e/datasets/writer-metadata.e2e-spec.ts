import { readFileSync } from 'node:fs';
import { Client } from '../../support/client.js';

// Only a Parquet file's Arrow schema has these units. Its decoder loads on demand, which works differently once bundled.
it.each([
  ['trips-us.parquet', [1, 1800, 2, 3900]],
  ['trips-polars.parquet', [1, 1800, 2, 3900]],
  ['trips.zip', [1, 1800, 2, 3900, 1, 1800, 2, 3900]],
  ['durations-nested.parquet', [[60, 120], 60]],
])('stores the durations of %s as seconds', async (name, values) => {
  const api = await Client.ofNewProject();
  await api.upload('t', readFileSync(`test/fixtures/reading/arrow/${name}`));
  expect((await api.rows('t')).flatMap(Object.values)).toEqual(values);
});
