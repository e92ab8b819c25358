import { FEATURES, heldOutFile, numericFile, readColumn } from '../data/numeric.mjs';
import { areaUnderRoc, requireClose, requireSame } from '../harness/agreement.mjs';
import { withWarmService } from '../harness/assay.mjs';
import { Contest } from '../harness/contest.mjs';
import { pythonPeer } from '../harness/peers.mjs';

// Two forests of 200 trees differ by about 0.003 through their draws alone.
const EQUAL_AREA = 0.01;

const flagOutliers = (file, spec, answerOf) => () =>
  withWarmService(async (service) => {
    const { id } = await service.uploadUnprofiled('rows', [file]);
    const { result: job, ...cost } = await service.measure(() =>
      service.run({ outliers: { dataset: id, ...spec } }),
    );
    return { ...cost, answer: await answerOf(job, service) };
  });

export async function isolation(options) {
  const rows = options.scaled(1_000_000);
  const [file, heldOut] = [await numericFile('anomalies', rows), await heldOutFile('anomalies')];
  const labels = await readColumn(heldOut, 'label');
  const params = { treeCount: 200, contamination: 0.05 };
  const contest = await Contest.hold(options, {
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
    ...contest.report(
      contest.timeTarget(0.5, 'scikit-learn'),
      contest.qualityTarget(
        'area under ROC on other rows',
        ({ scores }) => areaUnderRoc(scores, labels),
        EQUAL_AREA,
      ),
    ),
  };
}

export async function dbscan(options) {
  const rows = options.scaled(200_000);
  const file = await numericFile('points', rows);
  // A row has about 25 neighbours, at any scale.
  const params = { eps: 0.3 * Math.cbrt(200_000 / rows), minPoints: 5 };
  const contest = await Contest.hold(options, {
    assay: flagOutliers(file, { method: 'DBSCAN', standardize: false, ...params }, async (job, service) => ({
      coreCount: job.result.coreCount,
      clusterCount: job.result.clusterCount,
      isNoise: await service.column(job.datasetId, 'is_outlier'),
    })),
    peers: { 'scikit-learn': pythonPeer('sklearn_outliers', 'dbscan', { file, params }) },
    agree: (ours, theirs) => requireSame('the clusters', ours, theirs),
  });
  return { title: `DBSCAN, ${rows} x 3`, ...contest.report(contest.timeTarget(1, 'scikit-learn')) };
}
