// Times the same jobs on both engines, with a Spark cluster on this machine. S3_ENDPOINT and its keys name the store.
import { join } from 'node:path';
import { startCluster } from '../test/spark/cluster.js';
import { flightsFile, STUDY_ROWS } from './data/flights.mjs';
import { titanicFolder } from './data/titanic.mjs';
import { SMALL_STEPS, withColdService } from './harness/assay.mjs';
import { median } from './harness/figures.mjs';
import { Study } from './harness/study.mjs';

const FLIGHTS = Math.round(STUDY_ROWS / 10);
const ENGINES = ['DUCKDB', 'SPARK'];

const { S3_ENDPOINT, S3_ACCESS_KEY, S3_SECRET_KEY } = process.env;
if (!S3_ENDPOINT)
  throw new Error('Set S3_ENDPOINT, S3_ACCESS_KEY and S3_SECRET_KEY to a store for scratch data.');
const s3 = { S3_ENDPOINT, S3_ACCESS_KEY, S3_SECRET_KEY, S3_BUCKET: 'assay-bench' };

async function compare(service) {
  await service.ready();
  await service.client.projects.change('default', { mayUseSpark: true });
  await service.uploadUnprofiled('titanic', [join(await titanicFolder(), 'titanic.csv')]);
  await service.uploadUnprofiled('itineraries', [await flightsFile(FLIGHTS)]);
  const { steps } = new Study(service, 'flights').specs[0].transform;
  const sql = 'SELECT startingAirport, avg(totalFare) FROM t GROUP BY 1';
  const work = [
    ['an aggregate step, 891 rows', 9, 'transform', { dataset: 'titanic', steps: SMALL_STEPS }],
    ['a profile, 891 rows', 1, 'profile', { dataset: 'titanic' }],
    [
      `an aggregate in SQL, ${FLIGHTS} flights`,
      5,
      'query',
      { sql, tables: [{ alias: 't', dataset: 'itineraries' }] },
    ],
    [`the flight study's steps, ${FLIGHTS} flights`, 1, 'transform', { dataset: 'itineraries', steps }],
    [`a profile, ${FLIGHTS} flights`, 1, 'profile', { dataset: 'itineraries' }],
  ];
  for (const [title, rounds, kind, spec] of work) {
    const medians = [];
    for (const engine of ENGINES) {
      const seconds = [];
      while (seconds.length < rounds) {
        const start = performance.now();
        await service.run({ [kind]: { ...spec, engine } });
        seconds.push((performance.now() - start) / 1000);
      }
      medians.push(`${engine} ${median(seconds).toFixed(2)} s`);
    }
    console.log(`${title}: ${medians.join(', ')} (runs: ${rounds})`);
  }
}

const { cluster, stop } = await startCluster(s3, '');
process.once('SIGINT', () => void stop().finally(() => process.exit(130)));
await withColdService(compare, { ...s3, ASSAY_SPARK_URL: `${cluster.url}/;token=${cluster.token}` }).finally(
  stop,
);
