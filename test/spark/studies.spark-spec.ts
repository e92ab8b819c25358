import { readFileSync } from 'node:fs';
import { parseCsv } from '../support/examples.js';
import { generateDeaths } from '../support/generated-deaths.js';
import { describeWithData, sharedFile } from '../support/shared-data.js';
import { projectWithSpark, succeedOn, toDigits } from './support.js';

const studyFile = (name) => readFileSync(sharedFile(`case-studies/${name}`));

/** Runs an example's tables on each engine, each from that engine's own earlier ones, and returns their rows. */
async function runOnBoth(api, example) {
  const { jobs } = JSON.parse(readFileSync(`examples/${example}.json`, 'utf8'));
  const tables = { DUCKDB: {}, SPARK: {} };
  for (const engine of Object.keys(tables)) {
    const ids = {};
    for (const job of jobs.filter(({ transform, query }) => transform ?? query)) {
      // Unnamed, since each name would cost a profile.
      const text = JSON.stringify(job, (key, value) =>
        key === 'saveAs' ? undefined : key === 'dataset' ? (ids[value] ?? value) : value,
      );
      const { saveAs } = job.transform ?? job.query;
      // Spark quotes a name with backticks.
      const spec = JSON.parse(engine === 'SPARK' ? text.replaceAll('\\"', '`') : text);
      ids[saveAs] = (await succeedOn(api, engine, spec)).datasetId;
      tables[engine][saveAs] = await api.rows(ids[saveAs]);
    }
  }
  return tables;
}

describeWithData('the studies', () => {
  it.concurrent('flight fares', async () => {
    const api = await projectWithSpark();
    await api.upload('itineraries', studyFile('itineraries_sample.csv'));
    const { DUCKDB, SPARK } = await runOnBoth(api, 'flights');
    expect(SPARK['flight-totals']).toMatchObject([
      { n: 4797, seconds: 121_449_900, totalFare: expect.closeTo(382.97366, 5) },
    ]);
    expect(SPARK.flights).toEqual(DUCKDB.flights);
    expect({ ...SPARK, flights: [] }).toEqual(toDigits({ ...DUCKDB, flights: [] }, 14));
  });

  it.concurrent('the eleven summaries of mortality', async () => {
    const api = await projectWithSpark();
    const real = studyFile('mortality/2010_data.csv');
    await api.upload('deaths-raw', real);
    for (const year of [2005, 2015])
      await api.upload('deaths-raw', generateDeaths(parseCsv(String(real)), year, 1500), { append: true });
    await api.upload('codes', studyFile('mortality/2015_codes.json'));
    await api.upload('icd10', studyFile('mortality/icd10_codes.csv'));
    const { DUCKDB, SPARK } = await runOnBoth(api, 'mortality');
    // With the cleaned rows, and those for the model.
    expect(Object.values(SPARK).filter((rows) => rows.length > 1)).toHaveLength(13);
    expect(SPARK).toEqual(DUCKDB);
  });
});
