import type { Column, ModelReport, OutliersResult, OutliersStep, Warning } from '#contract';
import { rowCountOf } from '#manifest';
import type { FrameSource } from '#ml';
import { type Engine, type LocalTable, type Progress, readColumnChunks, type Session } from '#tables';

export interface DetectorInput {
  session: Session;
  /** Where the table is. Only a detector written entirely in SQL can use an engine other than the session. */
  engine: Engine;
  table: LocalTable;
  /** The columns to examine. */
  columns: Column[];
  /** Rows with no value in any of them. */
  emptyRowCount: number;
  options: OutliersStep;
  memoryBudgetBytes: number;
  onProgress: Progress;
}

export interface Detection {
  table: LocalTable;
  summary: Pick<OutliersResult, 'outlierCount' | 'unjudgedRowCount'> & Partial<OutliersResult>;
  warnings: Warning[];
  model?: { file: Uint8Array; report: ModelReport };
}

export type Detector = (input: DetectorInput) => Promise<Detection>;

export const framesOf = ({ session, table, columns }: DetectorInput): FrameSource => ({
  columns,
  rowCount: rowCountOf(table),
  read: (request) => readColumnChunks(session, table, request),
});

/** The progress of a part of the work. */
export const progressBetween =
  (onProgress: Progress, from: number, to: number): Progress =>
  (fraction) =>
    onProgress(from + fraction * (to - from));
