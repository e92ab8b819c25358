import type { Column } from '#contract';
import { BATCH_ROWS, type Design, emptyBatch, type Replayable, type TargetBatch } from '../data/batch.js';
import { frameBytes, replay } from '../data/replay.js';
import type { RowSet } from '../data/split.js';
import type { Target } from '../data/target.js';
import type { Frame, FrameSource } from '../frame.js';
import { sum } from '../numbers.js';
import type { Encoder } from '../preprocessing/encoder.js';
import { requestOf } from '../preprocessing/feature.js';
import { type Survey, surveyColumns } from '../preprocessing/survey.js';

/** The rest of the budget is for the split and for the scores that metrics sort. */
const SHARE_FOR_ROWS = 0.75;

const rowBytes = (numericCount: number, textCount: number): number => 8 * (numericCount + 1) + 4 * textCount;

/**
 * The candidate features and the target, read in passes. Encoded training rows are read most often,
 * so they have first call on the memory budget; raw chunks are kept if they fit as well.
 */
export class TrainingTable {
  readonly spareBytes: number;
  private readonly budgetBytes: number;
  private readonly keptFrames: Replayable<Frame> | null;

  constructor(
    private readonly source: FrameSource,
    private readonly candidates: readonly Column[],
    readonly target: Target,
    memoryBudgetBytes: number,
  ) {
    this.budgetBytes = memoryBudgetBytes * SHARE_FOR_ROWS;
    this.spareBytes = memoryBudgetBytes * (1 - SHARE_FOR_ROWS) - source.rowCount;
    const textCount = sum(candidates.map((column) => Number(requestOf(column).kind === 'categorical')));
    const bytes = source.rowCount * rowBytes(candidates.length - textCount, textCount);
    this.keptFrames =
      2 * bytes > this.budgetBytes
        ? null
        : replay(() => this.read(candidates), frameBytes, this.budgetBytes - bytes);
  }

  survey(columns: readonly Column[], rows: RowSet): Promise<Survey[]> {
    return surveyColumns(this.frames(columns), columns, rows);
  }

  /** Batches for many passes: kept in memory if they fit. */
  trainingBatches(encoder: Encoder, design: Design, rows: RowSet): Replayable<TargetBatch> {
    const perRow = rowBytes(design.numericCount, design.categoryCounts.length);
    const budget = rows.rowCount * perRow <= this.budgetBytes ? this.budgetBytes : 0;
    return replay(
      () => this.encode(encoder, design, rows),
      (batch) => batch.rowCount * perRow,
      budget,
    );
  }

  /** Batches that are encoded anew on each pass. */
  batches(encoder: Encoder, design: Design, rows: RowSet): Replayable<TargetBatch> {
    return { [Symbol.asyncIterator]: () => this.encode(encoder, design, rows) };
  }

  /** Batches have one size however the source cuts its chunks, so sums round the same way every time. */
  private async *encode(encoder: Encoder, design: Design, rowSet: RowSet): AsyncGenerator<TargetBatch> {
    let batch: TargetBatch | undefined;
    let [start, filled, left] = [0, 0, rowSet.rowCount];
    for await (const frame of this.frames(encoder.features)) {
      const write = encoder.writerFor(frame.columns);
      const target = this.target.decode(frame.columns[encoder.features.length]);
      let rows = rowSet.within(start, frame.rowCount);
      start += frame.rowCount;
      while (rows.length > 0) {
        const size = Math.min(BATCH_ROWS, left);
        batch ??= { ...emptyBatch(design, size), target: new Float64Array(size) };
        const taken = rows.subarray(0, size - filled);
        write(taken, batch, filled);
        for (let index = 0; index < taken.length; index++) batch.target[filled++] = target[taken[index]];
        rows = rows.subarray(taken.length);
        if (filled < size) continue;
        yield batch;
        [batch, filled, left] = [undefined, 0, left - size];
      }
    }
  }

  /** The given columns, then the target. */
  private async *frames(columns: readonly Column[]): AsyncGenerator<Frame> {
    if (!this.keptFrames) {
      yield* this.read(columns);
      return;
    }
    const places = columns.map(({ name }) => this.candidates.findIndex((column) => column.name === name));
    places.push(this.candidates.length);
    for await (const frame of this.keptFrames) {
      yield { rowCount: frame.rowCount, columns: places.map((place) => frame.columns[place]) };
    }
  }

  private read(columns: readonly Column[]): AsyncIterable<Frame> {
    return this.source.read([...columns.map(requestOf), this.target.request]);
  }
}
