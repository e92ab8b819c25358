import { rm } from 'node:fs/promises';
import { AssayError, type ColumnReading, type ReadOptions } from '#contract';
import {
  explainResourceError,
  identifier,
  type LocalPart,
  type LocalTable,
  scan,
  type Session,
} from '#tables';
import type { ReadLimits } from '../common/source.js';
import { keyOf } from '../ingest/plan-columns.js';
import type { EarlierTable } from '../ingest/written-text.js';
import { readFiles } from '../read-files.js';
import { restorePart, type TextColumn } from './restore-part.js';

export type { TextColumn } from './restore-part.js';

/** The files of one ingest, and how many of the dataset's parts it made. There are none if they are gone. */
export interface OriginalFiles {
  files: { name: string | null; path: string }[];
  options: ReadOptions;
  partCount: number;
}

export interface RestoreRequest {
  table: LocalTable;
  columns: TextColumn[];
  /** In the order of the parts. */
  originals: OriginalFiles[];
  limits: ReadLimits;
}

export interface RestoredText {
  /** For each part, the one that replaces it, or null. */
  parts: (LocalPart | null)[];
  /** The columns with values whose text could not be had. */
  lost: { name: string; valueCount: number; reasons: string[] }[];
  /** The columns that a file held in a type of its own, so that they had no text there. */
  neverText: string[];
}

const NO_FILES = 'a job made those rows or their upload was deleted';
const JSON_NUMBERS = 'the numbers of a JSON file are read as values, not as text';
const NOT_REPRODUCED = 'reading their upload again does not give the stored values';

/** Reads a dataset's uploads again, and rewrites its parts with the text that some columns had there. */
export async function restoreText(
  session: Session,
  { table, columns, originals, limits }: RestoreRequest,
): Promise<RestoredText> {
  const names = columns.map(({ name }) => name);
  const lost = names.map((name) => ({ name, valueCount: 0, reasons: new Set<string>() }));
  const neverText = new Set<string>();
  const parts: RestoredText['parts'] = [];
  const earlier: EarlierTable = { columns: table.columns, parts: [], textWanted: names };
  let earlierReadings: ColumnReading[] = [];
  for (const { files, options, partCount } of originals) {
    const stored = table.parts.slice(parts.length, parts.length + partCount);
    // With the ingest's own options, the same rows are kept and the same are set aside.
    const request = { files, options, limits, earlier, earlierReadings };
    const outcome =
      files.length > 0
        ? await readFiles(session, request, () => undefined).catch(unlessTransient(session))
        : undefined;
    const reread = outcome?.table.parts ?? [];
    const isAligned =
      reread.length === stored.length && stored.every(({ rowCount }, at) => rowCount === reread[at].rowCount);
    const formats =
      outcome?.reading.files.filter(({ rowCount }) => rowCount > 0).map(({ format }) => format) ?? [];
    earlierReadings = mergeColumnReadings(earlierReadings, outcome?.reading.columns ?? []);
    for (const [at, part] of stored.entries()) {
      const own = { columns: table.columns, parts: [part] };
      const restored = isAligned ? await restorePart(session, own, reread[at], columns) : undefined;
      parts.push(restored?.part ?? null);
      for (const name of names.filter((_name, index) => restored?.isTyped[index])) neverText.add(name);
      const reasons = names.map((name, index) => {
        if (!restored?.reproduced[index]) return files.length > 0 ? NOT_REPRODUCED : NO_FILES;
        const isFloat = outcome?.table.columns.some(
          (column) => column.name === name && column.type === 'FLOAT',
        );
        return isFloat && restored.isTyped[index] && formats[at].startsWith('JSON')
          ? JSON_NUMBERS
          : undefined;
      });
      if (!reasons.some(Boolean)) continue;
      for (const [index, count] of (await countValues(session, own, columns)).entries()) {
        const reason = reasons[index];
        if (!reason || count === 0) continue;
        lost[index].valueCount += count;
        lost[index].reasons.add(reason);
      }
    }
    await Promise.all(reread.map(({ path }) => rm(path)));
  }
  return {
    parts,
    lost: lost
      .filter(({ valueCount }) => valueCount > 0)
      .map((column) => ({ ...column, reasons: [...column.reasons] })),
    neverText: [...neverText],
  };
}

/** A file that can no longer be read, as under lower limits, only loses its text. */
const unlessTransient =
  (session: Session) =>
  (error: unknown): undefined => {
    const explained = explainResourceError(error, session.options);
    if (explained instanceof AssayError && !explained.isRetryable) return undefined;
    throw error;
  };

/** Each append followed the decimal marks and the date orders of those before it. */
function mergeColumnReadings(
  earlier: readonly ColumnReading[],
  later: readonly ColumnReading[],
): ColumnReading[] {
  const merged = new Map(earlier.map((reading) => [keyOf({ name: reading.column }), reading]));
  for (const reading of later) {
    const key = keyOf({ name: reading.column });
    const { decimalMark = null, dateFormat = null } = merged.get(key) ?? {};
    merged.set(key, {
      ...reading,
      decimalMark: reading.decimalMark ?? decimalMark,
      dateFormat: reading.dateFormat ?? dateFormat,
    });
  }
  return [...merged.values()];
}

/** Where words are wanted, a missing value may have had text too. */
async function countValues(
  session: Session,
  table: LocalTable,
  columns: readonly TextColumn[],
): Promise<number[]> {
  const counts = columns.map(({ name, words }) => `count(${words?.length ? '*' : identifier(name)})`);
  return (await session.rows(`SELECT ${counts.join(', ')} FROM ${scan(table)}`))[0].map(Number);
}
