import { Client } from '../../support/client.js';
import { read } from '../../support/manual.js';

const ROWS_PER_FILE = 200_000;
const JOBS = [
  .../^## randomSplit$([^]*?)^## /m.exec(read('docs/guide/pyspark.md'))[1].matchAll(/```json([^]*?)```/g),
].map(([, text]) => JSON.parse(text));

it('the guide’s randomSplit is disjoint, complete and repeatable', async () => {
  const api = await Client.ofNewProject();
  // Two parts of several row groups, which DuckDB may read in parallel.
  for (const first of [0, ROWS_PER_FILE]) {
    const ids = Array.from({ length: ROWS_PER_FILE }, (_, n) => first + n);
    await api.upload('titanic', `id\n${ids.join('\n')}\n`, { append: first > 0 });
  }
  const split = async () => {
    const parts = [];
    for (const job of JOBS) {
      const { datasetId, reusedJobId } = (await api.post('/v1/jobs?wait=60&reuse=false', job)).body;
      expect(reusedJobId).toBeNull();
      const text = String(await api.download(`/v1/datasets/${datasetId}/export`));
      parts.push(text.match(/\d+/g).map(Number));
    }
    return parts;
  };
  const [training, testing] = await split();
  expect(training.length + testing.length).toBe(2 * ROWS_PER_FILE);
  expect(new Set([...training, ...testing]).size).toBe(2 * ROWS_PER_FILE);
  expect(training.length / (2 * ROWS_PER_FILE)).toBeCloseTo(0.8, 2);
  expect(testing.filter((id) => id < ROWS_PER_FILE).length / testing.length).toBeCloseTo(0.5, 1);
  expect((await split()).map(String)).toEqual([training, testing].map(String));
});
