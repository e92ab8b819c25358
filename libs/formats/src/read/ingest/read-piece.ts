import type { PieceResult } from '#contract';
import { identifier, literal, type Session, writeProjection } from '#tables';
import type { Conversion } from './conversion.js';
import { InputFile, type ParsedFile, type ReadSettings } from './input-file.js';
import type { FileOrigin } from '../common/source.js';
import { unpackOne } from '../unpack/index.js';

/**
 * The work of one child job: the slow part of reading one file. If DuckDB reads the file directly, that is
 * the `conversion` to its part. Otherwise it is parsing the file row by row.
 */
export interface ReadPiece {
  origin: FileOrigin;
  conversion?: Conversion;
}

export interface PieceRequest extends ReadSettings {
  /** The upload at the index `piece.origin.upload`. */
  file: { name: string | null; path: string };
  piece: ReadPiece;
}

const LINE = identifier('line');
const noProgress = (): void => undefined;

/** A conversion returns its part and row count. Parsing returns what `restoreParsedFile` needs. */
export async function readPiece(
  session: Session,
  { file: uploaded, piece: { origin, conversion }, ...settings }: PieceRequest,
): Promise<PieceResult<number | ParsedFile>> {
  const plain = await unpackOne(session, uploaded, origin, settings.limits);
  const file = await InputFile.open(session, plain, settings, true);
  if (!conversion) return saveParsedFile(session, file);
  const from = `${file.source.relation} WHERE ${conversion.where}`;
  const { path, rowCount } = await writeProjection(session, { values: conversion.values, from }, noProgress);
  return { value: rowCount, paths: [path] };
}

/** Saves the valid rows to Parquet unconverted, since their types depend on the other files too. */
async function saveParsedFile(
  session: Session,
  { source, warnings, rejected }: InputFile,
): Promise<PieceResult<ParsedFile>> {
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

/** Points a child job's result at this worker's copies of its files. */
export function restoreParsedFile({ value, paths: [rows, rejections] }: PieceResult<ParsedFile>): ParsedFile {
  return {
    ...value,
    source: { ...value.source, relation: `read_parquet(${literal(rows)}, hive_partitioning = false)` },
    rejections: { ...value.rejections, path: rejections },
  };
}
