import type { PieceResult } from '#contract';
import { identifier, literal, type Session, writeProjection } from '#tables';
import type { Conversion } from './conversion.js';
import { InputFile, type Opening, type ReadSettings } from './input-file.js';
import type { FileOrigin } from '../common/source.js';
import { unpackOne } from '../unpack/index.js';

/**
 * The slow part of reading one file. For one that DuckDB reads in place, that is the `conversion` to
 * its part. For any other it is the opening, which takes the file apart row by row.
 */
export interface ReadPiece {
  origin: FileOrigin;
  conversion?: Conversion;
}

export interface PieceRequest extends ReadSettings {
  /** The uploaded file that the piece's origin names. */
  file: { name: string | null; path: string };
  piece: ReadPiece;
}

const LINE = identifier('line');
const noProgress = (): void => undefined;

/** A conversion gives its part and its row count, and an opening what `takeOpening` needs. */
export async function readPiece(
  session: Session,
  { file: uploaded, piece: { origin, conversion }, ...settings }: PieceRequest,
): Promise<PieceResult<number | Opening>> {
  const plain = await unpackOne(session, uploaded, origin, settings.limits);
  const file = await InputFile.open(session, plain, settings, true);
  if (!conversion) return saveOpening(session, file);
  const from = `${file.source.relation} WHERE ${conversion.where}`;
  const { path, rowCount } = await writeProjection(session, { values: conversion.values, from }, noProgress);
  return { value: rowCount, paths: [path] };
}

/** The file's good rows go into Parquet as they are, since their types depend on the other files too. */
async function saveOpening(
  session: Session,
  { source, warnings, rejected }: InputFile,
): Promise<PieceResult<Opening>> {
  const columns = source.columns.map((column, index) => ({ ...column, sql: `c${index}` }));
  const values = source.columns.map(({ sql }, index) => `${sql} AS ${columns[index].sql}`);
  if (source.lineSql) values.push(`${source.lineSql} AS ${LINE}`);
  const rows = await writeProjection(session, { values, from: source.relation }, noProgress);
  const rejections = rejected.save();
  return {
    value: {
      source: { ...source, relation: '', columns, lineSql: source.lineSql && LINE },
      warnings,
      rejections,
    },
    paths: [rows.path, rejections.path],
  };
}

/** Another worker's opening, with its files where they lie here. */
export function takeOpening({ value, paths: [rows, rejections] }: PieceResult<Opening>): Opening {
  return {
    ...value,
    source: { ...value.source, relation: `read_parquet(${literal(rows)}, hive_partitioning = false)` },
    rejections: { ...value.rejections, path: rejections },
  };
}
