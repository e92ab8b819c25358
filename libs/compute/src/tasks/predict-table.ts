import { type Column, NO_CHILD_JOBS, type PieceResult, type Warning } from '#contract';
import { type NoteCounts, PredictionNotes, type Predictor } from '#ml';
import {
  addColumns,
  type LocalTable,
  pathsOf,
  preview,
  type Progress,
  rowCountOf,
  type Session,
} from '#tables';
import { type GivenTable, preparedSource } from '../model-steps/index.js';
import { openModel } from '../open-model.js';
import type { TaskContext } from '../task-context.js';
import type { PredictWork } from './predict.js';
import type { TableOutput } from './transform.js';

// The same however many workers there are, so that the output's parts are too.
const ROWS_PER_PIECE = 250_000;

/** Rows of one of a table's parts. */
export interface PredictPiece {
  part: number;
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
  const pieces = total > ROWS_PER_PIECE ? piecesOf(table) : [];
  // Other workers have only the stored parts, without the text that the files had.
  if (table.written?.length) childJobs = NO_CHILD_JOBS;
  childJobs.submit(pieces);
  const slices = pieces.length > 0 ? pieces.map((piece) => sliceOf(table, piece)) : [table];
  return context.withSession(pathsOf(table), async (session) => {
    const output: LocalTable = { columns: [], parts: [] };
    const notes = new PredictionNotes();
    const warnings = new Map<string, Warning>();
    for (const [index, slice] of slices.entries()) {
      const [done, rowCount] = [rowCountOf(output), rowCountOf(slice)];
      const progress: Progress = (fraction) => context.onProgress((done + fraction * rowCount) / total);
      const { value, paths } =
        (await childJobs.collect<Predicted['value']>(index)) ??
        (await predictSlice(session, predictor, slice, explain, progress));
      output.columns = value.columns;
      for (const warning of value.warnings) warnings.set(warning.message, warning);
      output.parts.push({ path: paths[0], rowCount });
      notes.addCounts(value.counts);
    }
    return {
      table: output,
      result: await preview(session, output),
      warnings: [...notes.warnings(), ...warnings.values()],
      isDeterministic: true,
    };
  });
}

/** The table has the piece's part alone. */
export async function predictPiece(
  { modelPath, table, explain, piece }: TableWork & { piece: PredictPiece },
  context: TaskContext,
): Promise<Predicted> {
  const predictor = await openModel(modelPath);
  return context.withSession(pathsOf(table), (session) =>
    predictSlice(session, predictor, sliceOf(table, { ...piece, part: 0 }), explain, context.onProgress),
  );
}

function piecesOf({ parts }: LocalTable): PredictPiece[] {
  return parts.flatMap(({ rowCount }, part) => {
    const count = Math.ceil(rowCount / ROWS_PER_PIECE);
    const size = Math.ceil(rowCount / count);
    return Array.from({ length: count }, (_unused, index) => ({
      part,
      offset: index * size,
      rowCount: Math.min(size, rowCount - index * size),
    }));
  });
}

function sliceOf(table: GivenTable, { part, offset, rowCount }: PredictPiece): GivenTable {
  return { ...table, parts: [{ path: table.parts[part].path, offset, rowCount }] };
}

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
      onProgress((done += frame.rowCount) / source.rowCount / 2);
    }
  }
  const output = await addColumns(session, table, added, predictChunks(), (written) =>
    onProgress((1 + written) / 2),
  );
  return {
    value: {
      columns: output.table.columns,
      warnings: [...warnings, ...output.warnings],
      counts: notes.counts(),
    },
    paths: pathsOf(output.table),
  };
}
