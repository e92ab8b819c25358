import { type Column, NO_CHILD_JOBS, type PieceResult, type Warning } from '#contract';
import { rowCountOf, sliceTable } from '#manifest';
import { type NoteCounts, PredictionNotes, type Predictor } from '#ml';
import {
  type LocalPart,
  pathsOf,
  preview,
  type Progress,
  putBeside,
  type Session,
  tableOfParts,
  writeComputedColumns,
} from '#tables';
import { type GivenTable, preparedSource } from '../model-steps/index.js';
import { openModel } from '../open-model.js';
import type { TaskContext } from '../task-context.js';
import type { PredictWork } from './predict.js';
import type { TableOutput } from './transform.js';

const ROWS_PER_PIECE = 250_000;

/** Rows by their position, since another worker may find the table's ranges merged. */
export interface PredictPiece {
  offset: number;
  rowCount: number;
}

type TableWork = PredictWork & { table: GivenTable };
type Predicted = PieceResult<{ columns: Column[]; warnings: Warning[]; counts: NoteCounts }>;

/** The table with the model's outputs as further columns. It streams, a chunk at a time. */
export async function predictTable(
  { modelPath, table, explain }: TableWork,
  { childJobs = NO_CHILD_JOBS, ...context }: TaskContext,
): Promise<TableOutput> {
  const predictor = await openModel(modelPath);
  const total = rowCountOf(table);
  const pieces = piecesOf(total);
  // Other workers have only the stored columns, without the text that the files had.
  if (table.written?.length) childJobs = NO_CHILD_JOBS;
  childJobs.submit(pieces.length > 1 ? pieces : []);
  return context.withSession(pathsOf(table), async (session) => {
    let columns: Column[] = [];
    const parts: LocalPart[] = [];
    const notes = new PredictionNotes();
    const warnings = new Map<string, Warning>();
    for (const [index, piece] of pieces.entries()) {
      const progress: Progress = (fraction) =>
        context.onProgress((piece.offset + fraction * piece.rowCount) / total);
      const { value, paths } =
        (await childJobs.collect<Predicted['value']>(index)) ??
        (await predictSlice(session, predictor, sliceOf(table, piece), explain, progress));
      columns = value.columns;
      for (const warning of value.warnings) warnings.set(warning.message, warning);
      parts.push({ path: paths[0], rowCount: piece.rowCount });
      notes.addCounts(value.counts);
    }
    const output = await putBeside(session, table, tableOfParts(columns, parts));
    return {
      table: output,
      result: await preview(session, output),
      warnings: [...notes.warnings(), ...warnings.values()],
      isDeterministic: true,
    };
  });
}

export async function predictPiece(
  { modelPath, table, explain, piece }: TableWork & { piece: PredictPiece },
  context: TaskContext,
): Promise<Predicted> {
  const predictor = await openModel(modelPath);
  return context.withSession(pathsOf(table), (session) =>
    predictSlice(session, predictor, sliceOf(table, piece), explain, context.onProgress),
  );
}

function piecesOf(rowCount: number): PredictPiece[] {
  const count = Math.max(1, Math.ceil(rowCount / ROWS_PER_PIECE));
  const size = Math.ceil(rowCount / count);
  return Array.from({ length: count }, (_unused, index) => ({
    offset: index * size,
    rowCount: Math.min(size, rowCount - index * size),
  }));
}

const sliceOf = (table: GivenTable, { offset, rowCount }: PredictPiece): GivenTable => ({
  ...sliceTable(table, offset, rowCount),
  origins: undefined,
});

/** Writes only the model's outputs. */
async function predictSlice(
  session: Session,
  predictor: Predictor,
  table: GivenTable,
  explain: boolean | undefined,
  onProgress: Progress,
): Promise<Predicted> {
  const notes = new PredictionNotes();
  // A stored column cannot say how wide a DECIMAL label is, so those come back as FLOAT.
  const added = predictor
    .outputColumns({ explain })
    .map((column) => (column.type === 'DECIMAL' ? ({ ...column, type: 'FLOAT' } as const) : column));
  const { source, warnings } = await preparedSource(session, predictor, table);
  async function* predictChunks(): AsyncGenerator<Float64Array[]> {
    let done = 0;
    for await (const frame of source.read(predictor.requestFor(source.columns))) {
      yield predictor.predictColumns(frame, notes, { explain });
      onProgress((done += frame.rowCount) / source.rowCount);
    }
  }
  const output = await writeComputedColumns(session, table.columns, added, predictChunks());
  return {
    value: {
      columns: output.table.columns,
      warnings: [...warnings, ...output.warnings],
      counts: notes.counts(),
    },
    paths: pathsOf(output.table),
  };
}
