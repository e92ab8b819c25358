import { TrainSpec } from '#contract';
import { rowCountOf } from '#manifest';
import { isolationForestScorer, trainModel } from '#ml';
import { applyScores, type ScoreChunk } from '#tables';
import { progressBetween, type Detection, type Detector, type DetectorInput, framesOf } from './detector.js';

const MIN_ROWS = 2;
const [TRAINED_AT, SCORED_AT] = [0.6, 0.9];

export const isolationForestDetector: Detector = async (input) => {
  const { session, table, columns, options, memoryBudgetBytes, onProgress } = input;
  const source = framesOf(input);
  if (source.rowCount - input.emptyRowCount < MIN_ROWS) return withoutForest(input);
  const { contamination, treeCount, seed } = options;
  const spec = TrainSpec.parse({
    dataset: 'outliers',
    algorithm: 'ISOLATION_FOREST',
    features: columns.map(({ name }) => name),
    params: { contamination, treeCount },
    validation: { testFraction: 0, seed },
  });
  const model = await trainModel(source, spec, {
    memoryBudgetBytes,
    onProgress: progressBetween(onProgress, 0, TRAINED_AT),
  });
  const { threshold, scoreFrame } = isolationForestScorer(model);
  async function* scoreChunks(): AsyncGenerator<ScoreChunk> {
    let done = 0;
    for await (const frame of source.read(columns.map(({ name }) => ({ name, kind: 'numeric' })))) {
      yield scoreFrame(frame);
      progressBetween(onProgress, TRAINED_AT, SCORED_AT)((done += frame.rowCount) / source.rowCount);
    }
  }
  const writing = progressBetween(onProgress, SCORED_AT, 1);
  const { table: output, ...counts } = await applyScores(
    session,
    table,
    columns,
    options,
    scoreChunks(),
    writing,
  );
  return { table: output, summary: { ...counts, scoreThreshold: threshold }, warnings: [], model };
};

async function withoutForest({
  session,
  table,
  columns,
  options,
  onProgress,
}: DetectorInput): Promise<Detection> {
  const rowCount = rowCountOf(table);
  const unscored = {
    flags: new Uint8Array(rowCount),
    scores: new Float64Array(rowCount).fill(NaN),
    outlierColumns: () => [],
  };
  const { table: output, ...summary } = await applyScores(
    session,
    table,
    columns,
    options,
    [unscored],
    onProgress,
  );
  const message = `A forest needs ${MIN_ROWS} rows with values, so no row was scored and no model was made.`;
  return { table: output, summary, warnings: [{ code: 'TOO_FEW_ROWS', message }] };
}
