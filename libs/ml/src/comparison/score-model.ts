import type { Label } from '../data/labels.js';
import { replay } from '../data/replay.js';
import type { Outputs } from '../estimators/estimator.js';
import type { Frame, FrameColumn } from '../frame.js';
import type { Scored } from '../metrics/scored.js';
import { PredictionNotes } from '../model/prediction-notes.js';
import type { EvaluatedModel } from './evaluated-model.js';
import type { LabelSet } from './label-set.js';
import type { GroundTruth } from './ground-truth.js';

export type ScoredChunk = Outputs & { target: Float64Array };

/** A model's outputs on the rows that have a ground truth. The notes are complete after the first pass. */
export function scoreModel(
  { predictor, source }: EvaluatedModel,
  truth: GroundTruth,
  labels: LabelSet | null,
  budgetBytes: number,
): Scored & { notes: PredictionNotes } {
  const notes = new PredictionNotes();
  let passes = 0;
  async function* read(): AsyncGenerator<ScoredChunk> {
    const notesOfPass = passes++ === 0 ? notes : new PredictionNotes();
    let [start, done] = [0, 0];
    for await (const whole of source.read(predictor.requestFor(source.columns))) {
      const frame = keepRows(whole, truth.mask.subarray(start, (start += whole.rowCount)));
      if (frame.rowCount === 0) continue;
      const outputs = predictor.predictFrame(frame, notesOfPass);
      const target = truth.values.subarray(done, (done += frame.rowCount));
      yield { ...(labels ? relabel(outputs, predictor.labels as Label[], labels) : outputs), target };
    }
  }
  const bytesOf = ({ predictions, probabilities }: ScoredChunk): number =>
    predictions.byteLength * (1 + (probabilities?.length ?? 0));
  return { rowCount: truth.values.length, chunks: replay(read, bytesOf, budgetBytes), notes };
}

function keepRows(frame: Frame, mask: Uint8Array): Frame {
  if (!mask.includes(0)) return frame;
  const rows = new Int32Array(mask.length).map((_, row) => row).filter((row) => mask[row] === 1);
  const keep = (column: FrameColumn): FrameColumn =>
    column.kind === 'numeric'
      ? { ...column, values: new Float64Array(rows).map((row) => column.values[row]) }
      : { ...column, codes: rows.map((row) => column.codes[row]) };
  return { rowCount: rows.length, columns: frame.columns.map(keep) };
}

/** From a model's own classes to the shared ones. A class that it does not know has probability 0. */
function relabel({ predictions, probabilities }: Outputs, own: readonly Label[], shared: LabelSet): Outputs {
  const sharedIndexes = own.map((label) => shared.indexOf(label));
  const aligned = shared.labels.map(() => new Float64Array(predictions.length));
  probabilities?.forEach((values, index) => {
    const into = aligned[sharedIndexes[index]];
    for (let row = 0; row < values.length; row++) into[row] += values[row];
  });
  return { predictions: predictions.map((index) => sharedIndexes[index]), probabilities: aligned };
}
