import { Client, expectProblem } from '../../support/client.js';
import { startService } from '../../support/service.js';
import { ENDLESS_SQL, homes } from '../../support/tables.js';

const over = (sql) => ({ query: { sql, tables: [{ alias: 't', dataset: 'homes' }] } });

describe('with little memory and time', () => {
  let service;
  beforeAll(async () => {
    service = await startService({
      ASSAY_COMPUTE_MEMORY_MB: '512',
      ASSAY_COMPUTE_THREADS: '2',
      ASSAY_REQUEST_TIME_LIMIT_SECONDS: '3',
    });
  });
  afterAll(() => service.remove());

  it('ends runaway SQL, and goes on', async () => {
    const small = await Client.ofNewProject(service);
    await small.upload('homes', homes());
    const endless = over(ENDLESS_SQL);
    expect((await small.post('/v1/jobs?wait=60&timeLimitSeconds=1', endless)).body).toMatchObject({
      attempts: 1,
      error: { code: 'TIME_LIMIT' },
    });
    expect(
      await small.submit(over('SELECT len(list(md5(range::VARCHAR))) FROM range(1000000000)')),
    ).toMatchObject({ attempts: 1, error: { code: 'MEMORY_LIMIT' } });
    const slow = encodeURIComponent("levenshtein(repeat(region, 30000), repeat('xy', 90000)) > 0");
    expectProblem(
      await small.get(`/v1/datasets/homes/rows?filter=${slow}`),
      422,
      'TIME_LIMIT',
      /submit a job/,
    );
    expect((await small.run(over('SELECT count(*) AS n FROM t'))).result.rows).toEqual([{ n: 60 }]);
  });

  it('spills a transform of more data than its memory', async () => {
    const small = await Client.ofNewProject(service);
    // 2.5 million rows of over 256 bytes: 640 MB. The last 500,000 repeat earlier ones.
    const sql =
      'SELECT range % 2000000 AS id, repeat(md5((range % 2000000)::VARCHAR), 8) AS text FROM range(2500000)';
    const big = await small.run({ query: { sql, tables: [] } });
    const steps = [{ dropDuplicates: {} }, { sort: { by: [{ column: 'text' }] } }];
    const { result } = await small.run({ transform: { dataset: big.datasetId, steps } });
    expect([result.rowCount, result.steps[0].droppedRowCount]).toEqual([2_000_000, 500_000]);
    expect(result.rows.map((row) => row.text)).toEqual(result.rows.map((row) => row.text).sort());
    expect(result.rows.at(-1).text < '003').toBe(true);
  });
});
