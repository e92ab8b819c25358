import { join } from 'node:path';
import { titanicFolder } from '../data/titanic.mjs';
import { requireClose, requireSame, requireSameTables } from '../harness/agreement.mjs';
import { withColdService } from '../harness/assay.mjs';
import { Comparison } from '../harness/comparison.mjs';
import { pythonPeer } from '../harness/peers.mjs';
import { measure } from '../harness/process-tree.mjs';
import { Study } from '../harness/study.mjs';

const BY_GROUP = ['survival-by-sex', 'survival-by-class', 'survival-by-age'];

export async function titanic(options) {
  const folder = await titanicFolder();
  const input = { known: join(folder, 'titanic.csv'), unknown: join(folder, 'titanic_test.csv') };
  const comparison = await Comparison.run(options, {
    assay: () => withColdService((service) => runStudy(service, input)),
    peers: { PySpark: pythonPeer('spark_titanic', 'study', input, { isCold: true }) },
    agree(ours, theirs) {
      requireSameTables(ours.tables, theirs.tables);
      requireSame('the correlation of SibSp with Parch', ours.correlation, theirs.correlation);
      requireClose('the area under ROC', ours.areaUnderRoc, theirs.areaUnderRoc, 1e-4);
      requireSame('the probabilities of survival', ours.probabilities, theirs.probabilities, 1e-3);
    },
  });
  return {
    title: 'the first Titanic study, from a cold start',
    ...comparison.report(comparison.timeTarget(0.1, 'PySpark')),
  };
}

async function runStudy(service, { known, unknown }) {
  const study = new Study(service, 'titanic');
  const { result, ...cost } = await measure(service.pid, async () => {
    const { result: _ready, ...start } = await measure(service.pid, () => service.ready());
    await service.upload('titanic', [known]);
    const raw = await service.client.datasets.profile('titanic');
    await study.make('titanic-clean', ...BY_GROUP);
    const { result: clean } = await service.run({
      profile: { dataset: study.done['titanic-clean'].datasetId },
    });
    await service.upload('titanic-test', [unknown]);
    await study.make('titanic-families', 'survival-by-family', 'survival', 'titanic-scored');
    return { start, raw, correlations: clean.correlations };
  });
  const { columns, pearson } = result.correlations;
  const output = {
    tables: {
      missing: result.raw.columns.map(({ name, missing }) => [name, missing]),
      ...(await study.tables([...BY_GROUP, 'survival-by-family'])),
    },
    correlation: pearson[columns.indexOf('SibSp')][columns.indexOf('Parch')],
    areaUnderRoc: study.done.survival.result.metrics.train.areaUnderRoc,
    probabilities: await service.column(study.done['titanic-scored'].datasetId, 'probability_1'),
  };
  return { ...cost, stages: { start: result.start }, output };
}
