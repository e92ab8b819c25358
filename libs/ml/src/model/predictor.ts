import {
  type Cell,
  type Column,
  type ColumnType,
  findColumn,
  isNumeric,
  type Predictions,
  type Row,
} from '#contract';
import { type Design, emptyBatch } from '../data/batch.js';
import type { Outputs } from '../estimators/estimator.js';
import { estimatorFor } from '../estimators/registry.js';
import type { Frame, FrameColumn, FrameRequest } from '../frame.js';
import { Encoder } from '../preprocessing/encoder.js';
import { designOf } from '../preprocessing/feature.js';
import { checkPredictColumns } from './check-predict-columns.js';
import { InputReader } from './input-reader.js';
import { readModelFile, type StoredModel } from './model-file.js';
import { noteGaps } from './note-gaps.js';
import { PredictionNotes } from './prediction-notes.js';

export type FramePredictions = Outputs;

export const loadModel = (file: Uint8Array): Predictor => new Predictor(readModelFile(file));

/** A stored model with its preprocessing: raw values in, original labels out. */
export class Predictor {
  /** Null for regression. */
  readonly labels: readonly Cell[] | null;
  /** The type of the target in training. A regression predicts floats whatever it is. */
  readonly targetType: ColumnType;
  private readonly design: Design;
  private readonly encoder: Encoder;
  private readonly reader: InputReader;

  constructor(private readonly model: StoredModel) {
    this.labels = model.labels;
    this.targetType = model.targetType;
    this.design = designOf(model.features, model.trainingRowCount);
    this.encoder = new Encoder(model.features);
    this.reader = new InputReader(model.features);
  }

  /** What to read of a dataset with these columns, for `predictFrame`. */
  requestFor(columns: readonly Column[]): FrameRequest[] {
    checkPredictColumns(this.model.features, columns);
    return this.model.features.map(({ name, kind }) => {
      const { type } = findColumn(columns, name, 'features');
      const asNumbers = kind === 'numeric' ? type !== 'STRING' : isNumeric(type);
      return { name, kind: asNumbers ? 'numeric' : 'categorical' };
    });
  }

  predictFrame(frame: Frame, notes: PredictionNotes): FramePredictions {
    return this.predict(this.reader.fromFrame(frame), frame.rowCount, notes);
  }

  predictRows(rows: readonly Row[]): Predictions {
    const { labels } = this;
    const notes = new PredictionNotes();
    const { predictions, probabilities } = this.predict(this.reader.fromRows(rows), rows.length, notes);
    return {
      predictions: Array.from(predictions, (value, row) => ({
        prediction: labels ? labels[value] : Number.isFinite(value) ? value : String(value),
        probabilities:
          labels &&
          probabilities &&
          labels.map((label, index) => ({ label, probability: probabilities[index][row] })),
      })),
      warnings: notes.warnings(),
    };
  }

  private predict(columns: readonly FrameColumn[], rowCount: number, notes: PredictionNotes): Outputs {
    noteGaps(this.encoder, columns, notes);
    const batch = emptyBatch(this.design, rowCount);
    const everyRow = new Int32Array(rowCount).map((_, row) => row);
    this.encoder.writerFor(columns)(everyRow, batch, 0);
    return estimatorFor(this.model.algorithm).predict(this.model.state, this.design, batch);
  }
}
