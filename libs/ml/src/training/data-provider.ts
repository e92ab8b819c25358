import { AssayError, type Column } from '#contract';
import type { Spills } from '../data/replay.js';
import { allRows } from '../data/row-sets.js';
import type { RowSet } from '../data/split.js';
import type { Target } from '../data/target.js';
import type { FrameSource } from '../frame.js';
import type { Preparation, Preparer } from '../preparation.js';
import { counted } from '../warnings.js';
import { type TrainingView, TrainingTable } from './training-table.js';

/**
 * Each prepared table gets only part of the budget: the final model's table stays open beside a fold's
 * training and held-out tables.
 */
const PREPARED_TABLE_FRACTION = 0.4;

export interface Prepared {
  training: TrainingView;
  heldOut: (rows: RowSet) => Promise<TrainingView>;
  /** Null when the model has no steps. */
  preparation: Preparation | null;
}

/** Provides training and held-out views of the raw source, after the model's steps if it has any. */
export class TrainingDataProvider {
  private readonly raw: TrainingTable;

  constructor(
    readonly source: FrameSource,
    readonly target: Target | null,
    private readonly candidates: readonly Column[],
    private readonly memoryBytes: number,
    private readonly preparer?: Preparer,
    private readonly spills?: Spills,
  ) {
    this.raw = TrainingTable.of(source, candidates, target, memoryBytes, spills);
  }

  async withPrepared<T>(rows: RowSet, use: (prepared: Prepared) => Promise<T>): Promise<T> {
    if (!this.preparer) {
      const heldOut = (other: RowSet): Promise<TrainingView> => Promise.resolve(this.raw.view(other));
      return use({ training: this.raw.view(rows), heldOut, preparation: null });
    }
    const preparation = await this.preparer.fit(rows);
    const training = this.whole(preparation.training, this.spills);
    try {
      const { rowCount } = preparation.training;
      if (rowCount < 2) {
        throw new AssayError(
          'TOO_FEW_ROWS',
          `The steps leave ${counted(rowCount, 'row')} of ${rows.rowCount} to train on; training needs at least 2. Make them remove fewer.`,
        );
      }
      const heldOut = async (other: RowSet): Promise<TrainingView> =>
        this.whole(await preparation.apply(other));
      return await use({ training, heldOut, preparation });
    } finally {
      training.table.release();
      await preparation.release();
    }
  }

  private whole(source: FrameSource, spills?: Spills): TrainingView {
    const table = TrainingTable.of(
      source,
      this.candidates,
      this.target,
      this.memoryBytes * PREPARED_TABLE_FRACTION,
      spills,
    );
    return { table, rows: allRows(source.rowCount) };
  }
}
