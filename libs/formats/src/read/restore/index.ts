import { rm } from 'node:fs/promises';
import { AssayError, type ColumnReading, type ReadOptions } from '#contract';
import { asTheyAre, rowCountOf, selectFiles, sliceTable } from '#manifest';
import {
  explainResourceError,
  identifier,
  keptBeside,
  type LocalTable,
  scan,
  type Session,
  tableOfParts,
} from '#tables';
import type { ReadLimits } from '../common/source.js';
import { keyOf } from '../ingest/plan-columns.js';
import type { EarlierTable } from '../ingest/earlier-table.js';
import { readFiles } from '../read-files.js';
import { restorePart, stringColumn, type TextColumn } from './restore-part.js';

export type { TextColumn } from './restore-part.js';

/** The files of one ingest, and how many of the dataset's rows it made. There are none if they are gone. */
export interface OriginalFiles {
  files: { name: string | null; path: string }[];
  options: ReadOptions;
  rowCount: number;
  /** Set for rows among which some were replaced, so that they no longer line up with any file. */
  wereReplaced?: boolean;
}

export interface RestoreRequest {
  table: LocalTable;
  columns: TextColumn[];
  /** In the order of the rows. */
  originals: OriginalFiles[];
  limits: ReadLimits;
}

export interface RestoredText {
  /** The table with the `into` columns. Undefined if every value's own text is the original one. */
  table: LocalTable | undefined;
  /** The columns with values whose text could not be had. */
  lost: { name: string; valueCount: number; reasons: string[] }[];
  /** The columns that a file held in a type of its own, so that they had no text there. */
  neverText: string[];
}

const NO_FILES = 'a job made those rows or their upload was deleted';
const REPLACED = 'an append with a key replaced some of those rows';
const JSON_NUMBERS = 'the numbers of a JSON file are read as values, not as text';
const NOT_REPRODUCED = 'reading their upload again does not give the stored values';

/** Reads a dataset's uploads again, for the text that some columns had there. */
export async function restoreText(
  session: Session,
  { table, columns, originals, limits }: RestoreRequest,
): Promise<RestoredText> {
  const names = columns.map(({ name }) => name);
  const lost = names.map((name) => ({ name, valueCount: 0, reasons: new Set<string>() }));
  const neverText = new Set<string>();
  const texts: LocalTable = { columns: columns.map(({ into }) => stringColumn(into)), ranges: [] };
  const inPlace = columns.filter(({ name, into }) => name === into).map(({ name }) => name);
  const earlier: EarlierTable = { columns: table.columns, ranges: [], textWanted: names };
  let earlierReadings: ColumnReading[] = [];
  let [start, isChanged] = [0, false];
  for (const { files, options, rowCount, wereReplaced } of originals) {
    // With the ingest's own options, the same rows are kept and the same are set aside.
    const request = { files, options, limits, earlier, earlierReadings };
    const outcome =
      files.length > 0
        ? await readFiles(session, request, () => undefined).catch(unlessTransient(session))
        : undefined;
    const reread = outcome?.parts ?? [];
    const isAligned = reread.length > 0 && rowCountOf({ ranges: reread }) === rowCount;
    const formats =
      outcome?.reading.files.filter(({ rowCount }) => rowCount > 0).map(({ format }) => format) ?? [];
    earlierReadings = mergeColumnReadings(earlierReadings, outcome?.reading.columns ?? []);
    for (const [at, part] of (isAligned ? reread : [{ rowCount }]).entries()) {
      const own = sliceTable(table, start, part.rowCount);
      start += part.rowCount;
      const restored = isAligned ? await restorePart(session, own, reread[at], columns) : undefined;
      isChanged ||= restored?.texts !== undefined;
      texts.ranges.push(
        ...(restored?.texts
          ? tableOfParts([], [restored.texts]).ranges
          : own.ranges.map((range) => ({ ...range, files: selectFiles(range, asTheyAre(inPlace)) }))),
      );
      for (const name of names.filter((_name, index) => restored?.isTyped[index])) neverText.add(name);
      const reasons = names.map((name, index) => {
        if (!restored?.reproduced[index])
          return files.length > 0 ? NOT_REPRODUCED : wereReplaced ? REPLACED : NO_FILES;
        const isFloat = outcome?.columns.some((column) => column.name === name && column.type === 'FLOAT');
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
    table: isChanged ? await withTexts(session, table, texts) : undefined,
    lost: lost
      .filter(({ valueCount }) => valueCount > 0)
      .map((column) => ({ ...column, reasons: [...column.reasons] })),
    neverText: [...neverText],
  };
}

function withTexts(session: Session, table: LocalTable, texts: LocalTable): Promise<LocalTable> {
  const byName = new Map([...table.columns, ...texts.columns].map((column) => [column.name, column]));
  return session.writeColumns(table, {
    columns: [...byName.values()],
    kept: keptBeside(table, texts.columns),
    select: (written) => `FROM ${scan({ ...texts, columns: written })}`,
  });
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
