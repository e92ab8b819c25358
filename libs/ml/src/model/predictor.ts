import {
  AssayError,
  type Cell,
  type Column,
  type ColumnType,
  findColumn,
  isNumeric,
  type Prediction,
  type Predictions,
  type Row,
  type Task,
} from '#contract';
import { type Batch, type Design, emptyBatch } from '../data/batch.js';
import type { Estimator, Outputs } from '../estimators/estimator.js';
import { estimatorFor } from '../estimators/registry.js';
import type { Frame, FrameColumn, FrameRequest } from '../frame.js';
import { finiteOrNull } from '../numbers.js';
import { Encoder } from '../preprocessing/encoder.js';
import { designOf, keptCategories } from '../preprocessing/feature.js';
import { checkPredictColumns } from './check-predict-columns.js';
import { type Explanations, explanationsOf } from './explanations.js';
import { InputReader } from './input-reader.js';
import { readModelFile, type StoredModel } from './model-file.js';
import { noteReplacedValues } from './note-replaced-values.js';
import { PredictionNotes } from './prediction-notes.js';

export type FramePredictions = Outputs;

export interface PredictOptions {
  explain?: boolean;
}

export interface OutputColumn extends Column {
  /** If given, the column's numbers are indexes into these. */
  labels?: readonly Cell[] | null;
}

export const loadModel = (file: Uint8Array): Predictor => new Predictor(readModelFile(file));

/** A stored model with its preprocessing: raw values in, original labels out. */
export class Predictor {
  readonly task: Task;
  readonly target: string | null;
  /** Null unless the task is classification. */
  readonly labels: readonly Cell[] | null;
  /** The target's type in training or, with no target, the prediction's. A regression always predicts floats. */
  readonly targetType: ColumnType;
  /** The columns that the estimator reads: those after the model's steps. */
  readonly features: Column[];
  /** The raw columns that the features are made from. */
  readonly inputs: Column[];
  /** As given by `Preparation.store`, or null. */
  readonly preparation: unknown;
  private readonly estimator: Estimator;
  private readonly extraNames: string[];
  private readonly design: Design;
  private readonly encoder: Encoder;
  private readonly reader: InputReader;

  constructor(private readonly model: StoredModel) {
    this.task = model.task;
    this.target = model.target;
    this.labels = model.labels;
    this.targetType = model.targetType;
    this.features = model.features.map(({ name, type }) => ({ name, type }));
    this.inputs = model.inputs;
    this.preparation = model.preparation;
    this.estimator = estimatorFor(model.algorithm);
    this.extraNames = this.estimator.extraOutputs?.(model.state) ?? [];
    this.design = designOf(model.features, model.trainingRowCount);
    this.encoder = new Encoder(model.features, this.estimator.takesRawNumbers);
    this.reader = new InputReader(model.features);
  }

  /** What to read of a dataset with these columns, for the methods that take a frame. */
  requestFor(columns: readonly Column[]): FrameRequest[] {
    checkPredictColumns(this.model.features, columns);
    return this.model.features.map(({ name, kind }) => {
      const { type } = findColumn(columns, name, 'features');
      const asNumbers = kind === 'numeric' ? type !== 'STRING' : isNumeric(type);
      return { name, kind: asNumbers ? 'numeric' : 'categorical' };
    });
  }

  /** The categories of the feature with this name, if it has any, the most frequent first. */
  categoriesOf(name: string): string[] {
    const feature = this.model.features.find((one) => one.name === name);
    return feature?.kind === 'categorical' ? keptCategories(feature) : [];
  }

  /** The columns that a batch prediction adds. */
  outputColumns({ explain }: PredictOptions = {}): OutputColumn[] {
    if (explain && !this.estimator.explain) throw this.cannotExplain();
    const names = [
      ...(this.labels ?? []).map((label) => `probability_${String(label)}`),
      ...this.extraNames,
      ...(explain ? ['explanation_base', ...this.features.map(({ name }) => `contribution_${name}`)] : []),
    ];
    return [this.predictionColumn(), ...names.map((name): OutputColumn => ({ name, type: 'FLOAT' }))];
  }

  /** The values of `outputColumns`. */
  predictColumns(frame: Frame, notes: PredictionNotes, options: PredictOptions = {}): Float64Array[] {
    const batch = this.encode(this.reader.fromFrame(frame, notes), frame.rowCount, notes);
    const { predictions, probabilities, extras = [], explained } = this.predict(batch, options);
    const parts = explained ? [explained.base, ...explained.contributions] : [];
    return [predictions, ...(probabilities ?? []), ...extras, ...parts];
  }

  predictFrame(frame: Frame, notes: PredictionNotes): FramePredictions {
    const batch = this.encode(this.reader.fromFrame(frame, notes), frame.rowCount, notes);
    return this.estimator.predict(this.model.state, this.design, batch);
  }

  predictRecords(frame: Frame, notes: PredictionNotes, options: PredictOptions = {}): Prediction[] {
    return this.toPredictions(
      this.encode(this.reader.fromFrame(frame, notes), frame.rowCount, notes),
      options,
    );
  }

  predictRows(rows: readonly Row[], options: PredictOptions = {}): Predictions {
    const notes = new PredictionNotes();
    const predictions = this.toPredictions(
      this.encode(this.reader.fromRows(rows, notes), rows.length, notes),
      options,
    );
    return { predictions, warnings: notes.warnings() };
  }

  private predictionColumn(): OutputColumn {
    const { task, labels, targetType } = this;
    if (task === 'OUTLIER_DETECTION') return { name: 'prediction', type: 'BOOLEAN', labels: [false, true] };
    // A stored column cannot say how wide a DECIMAL label is, so those come back as FLOAT.
    const type = task === 'REGRESSION' || targetType === 'DECIMAL' ? 'FLOAT' : targetType;
    return { name: 'prediction', type, labels };
  }

  private toPredictions(batch: Batch, options: PredictOptions): Prediction[] {
    const { labels } = this;
    const cells = this.predictionColumn().labels;
    const { predictions, probabilities, extras = [], explained } = this.predict(batch, options);
    return Array.from(predictions, (value, row) => ({
      prediction: cells ? cells[value] : Number.isFinite(value) ? value : String(value),
      probabilities:
        labels &&
        probabilities &&
        labels.map((label, index) => ({ label, probability: probabilities[index][row] })),
      outputs: this.extraNames.map((name, index) => ({ name, value: finiteOrNull(extras[index][row]) })),
      explanation: explained && {
        scale: explained.scale,
        label: labels && labels[labels.length === 2 ? 1 : value],
        base: explained.base[row],
        contributions: this.features.map(({ name }, index) => ({
          feature: name,
          value: finiteOrNull(explained.contributions[index][row]),
        })),
      },
    }));
  }

  private predict(batch: Batch, { explain }: PredictOptions): Outputs & { explained: Explanations | null } {
    const { estimator, design, model } = this;
    const outputs = estimator.predict(model.state, design, batch);
    if (!explain) return { ...outputs, explained: null };
    if (!estimator.explain) throw this.cannotExplain();
    const contributions = estimator.explain(model.state, design, batch);
    return { ...outputs, explained: explanationsOf(contributions, outputs, model.features, batch) };
  }

  private encode(columns: readonly FrameColumn[], rowCount: number, notes: PredictionNotes): Batch {
    noteReplacedValues(this.encoder, columns, notes);
    const batch = emptyBatch(this.design, rowCount);
    const everyRow = new Int32Array(rowCount).map((_, row) => row);
    this.encoder.writerFor(columns)(everyRow, batch, 0);
    return batch;
  }

  private cannotExplain(): AssayError {
    const message = `explain: a ${this.model.algorithm} model cannot explain its predictions. Omit explain.`;
    return new AssayError('INVALID_PARAMETER', message);
  }
}
