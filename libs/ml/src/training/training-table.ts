import type { Column } from '#contract';
import { BATCH_ROWS, type Design, emptyBatch, type Replayable, type TargetBatch } from '../data/batch.js';
import { frameBytes, replay, replayFromDisk, type Spills } from '../data/replay.js';
import { allRows, keepRows } from '../data/row-sets.js';
import type { RowSet } from '../data/split.js';
import type { Target } from '../data/target.js';
import type { Frame, FrameSource } from '../frame.js';
import { sum } from '../numbers.js';
import { Encoder } from '../preprocessing/encoder.js';
import { designOf, requestOf } from '../preprocessing/feature.js';
import { type ColumnStats, computeColumnStats } from '../preprocessing/column-stats.js';

/** The rest of the budget is for the split and for the scores that metrics sort. */
const ROW_BUDGET_FRACTION = 0.75;

const SPARSE_FRACTION = 0.25;

const rowBytes = (numericCount: number, textCount: number): number => 8 * (numericCount + 1) + 4 * textCount;

/** The given columns, then the target if there is one. */
type ReadColumns = (columns: readonly Column[]) => AsyncIterable<Frame>;

/** A subset of a training table's rows. */
export interface TrainingView {
  table: TrainingTable;
  rows: RowSet;
}

/**
 * The candidate features and the target, read in passes. The memory budget goes first to the estimator, then
 * to the encoded training rows, which are read most often, then to raw chunks. What does not fit is spilled
 * to disk, if `spills` is given.
 */
export class TrainingTable {
  readonly spareBytes: number;
  private readonly budgetBytes: number;
  private readonly rawBytes: number;
  private keptFrames: Replayable<Frame> | null = null;
  private readonly spilledFrames: ReturnType<typeof replayFromDisk<Frame>> | undefined;
  private spilledBatches: ReturnType<typeof replayFromDisk<TargetBatch>> | undefined;

  static of(
    source: FrameSource,
    candidates: readonly Column[],
    target: Target | null,
    bytes: number,
    spills?: Spills,
  ): TrainingTable {
    const read: ReadColumns = (columns) =>
      source.read([...columns.map(requestOf), ...(target ? [target.request] : [])]);
    return new TrainingTable(read, source.rowCount, candidates, target, bytes, spills);
  }

  private constructor(
    private readonly read: ReadColumns,
    readonly rowCount: number,
    private readonly candidates: readonly Column[],
    readonly target: Target | null,
    private readonly memoryBudgetBytes: number,
    private readonly spills?: Spills,
  ) {
    this.budgetBytes = memoryBudgetBytes * ROW_BUDGET_FRACTION;
    this.spareBytes = memoryBudgetBytes * (1 - ROW_BUDGET_FRACTION) - rowCount;
    const textCount = sum(candidates.map((column) => Number(requestOf(column).kind === 'categorical')));
    this.rawBytes = rowCount * rowBytes(candidates.length - textCount, textCount);
    if (2 * this.rawBytes <= this.budgetBytes)
      this.keptFrames = replay(() => read(candidates), frameBytes, this.budgetBytes - this.rawBytes);
    // Numbers are read from Parquet about as fast as from a spill file, so only tables with text are spilled.
    this.spilledFrames = spills && textCount > 0 ? replayFromDisk(() => read(candidates), spills) : undefined;
  }

  /** Deletes its spill files. */
  release(): void {
    this.spilledFrames?.discard();
    this.spilledBatches?.discard();
  }

  /** A small subset of a large table becomes a table of its own, so that each pass need not read the other rows. */
  view(rows: RowSet): TrainingView {
    if (this.keptFrames || rows.rowCount > this.rowCount * SPARSE_FRACTION) return { table: this, rows };
    const read: ReadColumns = (columns) => keepRows(this.frames(columns), rows);
    const table = new TrainingTable(
      read,
      rows.rowCount,
      this.candidates,
      this.target,
      this.memoryBudgetBytes,
    );
    return { table, rows: allRows(rows.rowCount) };
  }

  /** The number of rows in each class. */
  async classCounts(rows: RowSet): Promise<number[]> {
    const counts = (this.target?.labels ?? []).map(() => 0);
    for await (const { target } of this.encode(new Encoder([]), designOf([], rows.rowCount), rows))
      for (let row = 0; row < target.length; row++) counts[target[row]]++;
    return counts;
  }

  computeStats(columns: readonly Column[], rows: RowSet): Promise<ColumnStats[]> {
    return computeColumnStats(this.frames(columns), columns, rows);
  }

  /** Batches for many passes: kept in memory if they fit. */
  trainingBatches(encoder: Encoder, design: Design, rows: RowSet, fitBytes: number): Replayable<TargetBatch> {
    const free = this.budgetBytes - fitBytes;
    if (2 * this.rawBytes > free) this.keptFrames = null;
    const perRow = rowBytes(design.numericCount, design.categoryCounts.length);
    const encode = (): AsyncIterable<TargetBatch> => this.encode(encoder, design, rows);
    const fits = rows.rowCount * perRow <= free;
    this.spilledBatches?.discard();
    this.spilledBatches = !fits && this.spills ? replayFromDisk(encode, this.spills) : undefined;
    return this.spilledBatches ?? replay(encode, (batch) => batch.rowCount * perRow, fits ? free : 0);
  }

  /** Batches that are encoded anew on each pass. */
  batches(encoder: Encoder, design: Design, rows: RowSet): Replayable<TargetBatch> {
    return { [Symbol.asyncIterator]: () => this.encode(encoder, design, rows) };
  }

  /** Batches have a fixed size whatever the source's chunk size, so that sums round the same way every time. */
  private async *encode(encoder: Encoder, design: Design, rowSet: RowSet): AsyncGenerator<TargetBatch> {
    let batch: TargetBatch | undefined;
    let [start, filled, left] = [0, 0, rowSet.rowCount];
    for await (const frame of this.frames(encoder.features)) {
      const write = encoder.writerFor(frame.columns);
      const target =
        this.target?.decode(frame.columns[encoder.features.length]) ?? new Float64Array(frame.rowCount);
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

  private async *frames(columns: readonly Column[]): AsyncGenerator<Frame> {
    const kept = this.keptFrames ?? this.spilledFrames;
    if (!kept) {
      yield* this.read(columns);
      return;
    }
    const positions = columns.map(({ name }) => this.candidates.findIndex((column) => column.name === name));
    if (this.target) positions.push(this.candidates.length);
    for await (const frame of kept) {
      yield { rowCount: frame.rowCount, columns: positions.map((position) => frame.columns[position]) };
    }
  }
}
