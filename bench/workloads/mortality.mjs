import { statSync } from 'node:fs';
import { join } from 'node:path';
import { mortalityFolder, STUDY_ROWS, YEARS } from '../data/mortality.mjs';
import { requireClose, requireSameTables } from '../harness/agreement.mjs';
import { withWarmService } from '../harness/assay.mjs';
import { Comparison } from '../harness/comparison.mjs';
import { pythonPeer } from '../harness/peers.mjs';
import { measureStages } from '../harness/stages.mjs';
import { Study } from '../harness/study.mjs';

const SUMMARIES = [
  'deaths-by-residence',
  'deaths-by-month',
  'top-causes',
  'disposition-by-year',
  'manner-by-month',
  'alzheimers-by-age',
  'suicides-by-education',
  'suicides-by-year',
  'pending-causes',
  'deaths-by-weekday',
  'deaths-by-race',
];

export async function mortality(options) {
  const rows = options.scaled(STUDY_ROWS);
  const folder = await mortalityFolder(rows);
  const input = {
    years: YEARS.map((year) => join(folder, `${year}_data.csv`)),
    codes: join(folder, '2015_codes.json'),
    causes: join(folder, 'icd10_codes.csv'),
  };
  const comparison = await Comparison.run(options, {
    assay: () => withWarmService((service) => runStudy(service, input)),
    peers: { PySpark: pythonPeer('spark_mortality', 'study', input) },
    agree(ours, theirs) {
      requireSameTables(ours.tables, theirs.tables);
      // Each side samples its own test rows. This is about four standard errors of the difference.
      requireClose(
        'the area under ROC',
        ours.areaUnderRoc,
        theirs.areaUnderRoc,
        3 / Math.sqrt(ours.testRows),
      );
    },
  });
  const gigabytes = input.years.reduce((sum, path) => sum + statSync(path).size, 0) / 1e9;
  return {
    title: `the mortality study, ${rows} rows in ${YEARS.length} files, ${gigabytes.toFixed(2)} GB`,
    ...comparison.report(comparison.timeTarget(0.25, 'PySpark'), comparison.memoryTarget(3)),
  };
}

async function runStudy(service, { years, codes, causes }) {
  const study = new Study(service, 'mortality');
  const cost = await measureStages(service, async (stage) => {
    await stage('upload, ingest', async () => {
      await service.upload('codes', [codes]);
      await service.upload('icd10', [causes]);
      await service.uploadUnprofiled('deaths-raw', years);
    });
    await stage('clean', () => study.make('deaths'));
    await stage('summaries', () => study.make(...SUMMARIES));
    await stage('filter', () => study.make('buried-or-cremated'));
    await stage('model', () => study.make('cremation'));
  });
  const { areaUnderRoc, rowCount: testRows } = study.done.cremation.result.metrics.test;
  return { ...cost, output: { tables: await study.tables(SUMMARIES), areaUnderRoc, testRows } };
}
