import { FEATURES, heldOutFile, numericFile, readColumn } from '../data/numeric.mjs';
import { areaUnderRoc, requireClose, requireSame } from '../harness/agreement.mjs';
import { withWarmService } from '../harness/assay.mjs';
import { Comparison } from '../harness/comparison.mjs';
import { pythonPeer } from '../harness/peers.mjs';

// Two forests of 200 trees differ by about 0.003 through random sampling alone.
const AUC_TOLERANCE = 0.01;

const flagOutliers = (file, spec, outputOf) => () =>
  withWarmService(async (service) => {
    const { id } = await service.uploadUnprofiled('rows', [file]);
    const { result: job, ...cost } = await service.measure(() =>
      service.run({ outliers: { dataset: id, ...spec } }),
    );
    return { ...cost, output: await outputOf(job, service) };
  });

export async function isolation(options) {
  const rows = options.scaled(1_000_000);
  const [file, heldOut] = [await numericFile('anomalies', rows), await heldOutFile('anomalies')];
  const labels = await readColumn(heldOut, 'label');
  const params = { treeCount: 200, contamination: 0.05 };
  const comparison = await Comparison.run(options, {
    assay: flagOutliers(
      file,
      { method: 'ISOLATION_FOREST', columns: FEATURES, ...params },
      async (job, service) => {
        const other = await service.uploadUnprofiled('other', [heldOut]);
        const { datasetId } = await service.run({ predict: { model: job.modelId, dataset: other.id } });
        return {
          outlierCount: job.result.outlierCount,
          scores: await service.column(datasetId, 'outlier_score'),
        };
      },
    ),
    peers: {
      'scikit-learn': pythonPeer('sklearn_outliers', 'isolation', {
        file,
        heldOut,
        features: FEATURES,
        params,
      }),
    },
    agree: (ours, theirs) =>
      requireClose('the flagged rows', ours.outlierCount, theirs.outlierCount, 1 + rows / 10_000),
  });
  return {
    title: `Isolation Forest, ${rows} x ${FEATURES.length}, 200 trees`,
    ...comparison.report(
      comparison.timeTarget(0.5, 'scikit-learn'),
      comparison.qualityTarget(
        'area under ROC on other rows',
        ({ scores }) => areaUnderRoc(scores, labels),
        AUC_TOLERANCE,
      ),
    ),
  };
}

export async function dbscan(options) {
  const rows = options.scaled(200_000);
  const file = await numericFile('points', rows);
  // A row has about 25 neighbours, at any scale.
  const params = { eps: 0.3 * Math.cbrt(200_000 / rows), minPoints: 5 };
  const comparison = await Comparison.run(options, {
    assay: flagOutliers(file, { method: 'DBSCAN', standardize: false, ...params }, async (job, service) => ({
      coreCount: job.result.coreCount,
      clusterCount: job.result.clusterCount,
      isNoise: await service.column(job.datasetId, 'is_outlier'),
    })),
    peers: { 'scikit-learn': pythonPeer('sklearn_outliers', 'dbscan', { file, params }) },
    agree: (ours, theirs) => requireSame('the clusters', ours, theirs),
  });
  return { title: `DBSCAN, ${rows} x 3`, ...comparison.report(comparison.timeTarget(1, 'scikit-learn')) };
}
