import { FEATURES, heldOutFile, numericFile, readColumn } from '../data/numeric.mjs';
import { areaUnderRoc, requireClose, requireSame } from '../harness/agreement.mjs';
import { withWarmService } from '../harness/assay.mjs';
import { Comparison } from '../harness/comparison.mjs';
import { pythonPeer } from '../harness/peers.mjs';

const MILLION = 1_000_000;
const AREA = 'area under ROC on other rows';
// Trees differ by their random samples and their bins. Further apart than this, they are not the same kind of model.
const TREE_AUC_TOLERANCE = 0.02;

/** Each side trains on the same Parquet file. Its output is what it predicts for other rows. */
async function compareTraining(options, { table = 'labelled', rows, spec, column, peers, agree }) {
  const [file, heldOut] = [await numericFile(table, rows), await heldOutFile(table)];
  const input = { file, heldOut, features: FEATURES, target: spec.target, params: spec.params };
  const train = async (service) => {
    const { id } = await service.uploadUnprofiled('rows', [file]);
    const { result: job, ...cost } = await service.measure(() =>
      service.run({ train: { dataset: id, features: FEATURES, validation: { testFraction: 0 }, ...spec } }),
    );
    const other = await service.uploadUnprofiled('other', [heldOut]);
    const { datasetId } = await service.run({ predict: { model: job.modelId, dataset: other.id } });
    return { ...cost, output: await service.column(datasetId, column) };
  };
  return Comparison.run(options, {
    assay: () => withWarmService(train),
    peers: Object.fromEntries(
      Object.entries(peers).map(([name, [module, work]]) => [name, pythonPeer(module, work, input)]),
    ),
    agree,
  });
}

async function regression(options, work, spec, column, tolerance) {
  const rows = options.scaled(MILLION);
  const comparison = await compareTraining(options, {
    rows,
    spec,
    column,
    peers: { 'scikit-learn': ['sklearn_models', work], MLlib: ['spark_models', work] },
    agree: (ours, theirs) => requireSame('the predictions', ours, theirs, tolerance),
  });
  return {
    title: `${work} regression, ${rows} x ${FEATURES.length}`,
    ...comparison.report(comparison.timeTarget(1, 'scikit-learn'), comparison.timeTarget(0.2, 'MLlib')),
  };
}

export const linear = (options) =>
  regression(options, 'linear', { algorithm: 'LINEAR_REGRESSION', target: 'amount' }, 'prediction', 1e-6);

// The peers stop at their default tolerances, which are looser than Assay's.
export const logistic = (options) =>
  regression(
    options,
    'logistic',
    { algorithm: 'LOGISTIC_REGRESSION', target: 'label' },
    'probability_1',
    5e-3,
  );

async function compareTrees(options, rows, algorithm, params, peers) {
  const labels = await readColumn(await heldOutFile('labelled'), 'label');
  const areaOf = (scores) => areaUnderRoc(scores, labels);
  const comparison = await compareTraining(options, {
    rows,
    spec: { algorithm, target: 'label', params },
    column: 'probability_1',
    peers,
    agree: (ours, theirs) => requireClose(`the ${AREA}`, areaOf(ours), areaOf(theirs), TREE_AUC_TOLERANCE),
  });
  return { comparison, quality: comparison.qualityTarget(AREA, areaOf, 0.002) };
}

export async function boosting(options) {
  const rows = options.scaled(MILLION);
  const params = {
    treeCount: 100,
    maxLeaves: 31,
    maxBins: 255,
    minRowsPerLeaf: 20,
    learningRate: 0.1,
    l2: 1,
    earlyStoppingRounds: 0,
  };
  const { comparison, quality } = await compareTrees(options, rows, 'GRADIENT_BOOSTING', params, {
    LightGBM: ['boosters', 'light_gbm'],
    XGBoost: ['boosters', 'xg_boost'],
  });
  return {
    title: `gradient boosting, ${rows} x ${FEATURES.length}, 100 trees of 31 leaves`,
    ...comparison.report(comparison.timeTarget(1, 'LightGBM', 'XGBoost'), quality),
  };
}

export async function forest(options) {
  const rows = options.scaled(200_000);
  const params = { treeCount: 100, maxLeaves: 16_384, maxDepth: 64, minRowsPerLeaf: 1 };
  const { comparison, quality } = await compareTrees(options, rows, 'RANDOM_FOREST', params, {
    'scikit-learn': ['sklearn_models', 'forest'],
  });
  return {
    title: `random forest, ${rows} x ${FEATURES.length}, 100 trees`,
    ...comparison.report(comparison.timeTarget(0.33, 'scikit-learn'), quality),
  };
}

export async function kmeans(options) {
  const rows = options.scaled(MILLION);
  const meanSquare = (distances) =>
    distances.reduce((sum, distance) => sum + distance ** 2, 0) / distances.length;
  const comparison = await compareTraining(options, {
    table: 'clusters',
    rows,
    spec: {
      algorithm: 'KMEANS',
      params: { k: 8, restarts: 10, maxIterations: 300, tolerance: 1e-4, standardize: false },
    },
    column: 'distance',
    peers: { 'scikit-learn': ['sklearn_models', 'kmeans'] },
    agree: (ours, theirs) =>
      requireSame('the mean squared distance', meanSquare(ours), meanSquare(theirs), 1e-3),
  });
  return {
    title: `k-means, ${rows} x ${FEATURES.length}, 8 clusters, 10 restarts`,
    ...comparison.report(comparison.timeTarget(1, 'scikit-learn')),
  };
}
