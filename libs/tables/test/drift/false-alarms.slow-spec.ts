import { rowCountOf } from '#manifest';
import { measureDrift } from '#tables';
import { describeWithData, sharedFile } from '../../../../test/support/shared-data.js';
import { inSession } from '../support.js';
import { readTableFile } from '../read-table-file.js';
import { samplePair } from './sample-pairs.js';

// They have ids, free text, long tails of categories, and columns that are mostly zero or missing.
const FILES = [
  'case-studies/titanic.csv',
  'case-studies/itineraries_sample.csv',
  'case-studies/mortality/2010_data.csv',
  'case-studies/mortality/icd10_codes.csv',
  'ml/adult.csv',
  'ml/shuttle.csv',
  'ml/mammography.csv',
  'messy/air_quality_uci.csv',
  'messy/hmrc_spend.csv',
];
const SIZES = [
  [30, 30],
  [30, 400],
  [400, 30],
  [400, 400],
  [200, 4000],
  [2000, 2000],
  [15_000, 15_000],
];
const SEEDS = Number(process.env.ASSAY_TEST_DRIFT_SEEDS ?? 1);

describeWithData('two random samples of one table', () => {
  it(
    'drift in no column that the bins alone would pass',
    async () => {
      const counts = { pairs: 0, columns: 0, byBins: 0, byOtherTests: 0 };
      for (const path of FILES.map(sharedFile)) {
        const work = async (session) => {
          const whole = await readTableFile(session, path);
          for (const sizes of SIZES.filter(([rows, more]) => rows + more <= rowCountOf(whole))) {
            for (let seed = 0; seed < SEEDS; seed++) {
              const pair = await samplePair(session, whole, sizes, seed);
              const { columns } = await measureDrift(session, {
                ...pair,
                columns: undefined,
                threshold: 0.2,
              });
              counts.pairs++;
              counts.columns += columns.length;
              for (const { reasons } of columns.filter(({ drifted }) => drifted))
                counts[reasons[0].code === 'DISTRIBUTION' ? 'byBins' : 'byOtherTests']++;
            }
          }
        };
        await inSession(work, { inputs: [path], threads: 1 });
      }
      if (SEEDS > 1) process.stderr.write(`${JSON.stringify(counts)}\n`);
      expect(counts.pairs).toBe(47 * SEEDS);
      expect(counts.byOtherTests).toBe(0);
      expect(counts.byBins).toBeLessThanOrEqual(Math.ceil(0.01 * counts.pairs));
    },
    SEEDS * 120_000,
  );
});
