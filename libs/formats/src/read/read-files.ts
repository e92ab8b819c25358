import {
  AssayError,
  type Column,
  type ColumnReading,
  type FileReading,
  NO_CHILD_JOBS,
  quoteAll,
  type Reading,
  type ReadOptions,
  type ChildJobs,
  type Warning,
} from '#contract';
import {
  type LocalPart,
  type LocalTable,
  type Progress,
  readDateChoice,
  type Session,
  tableOfParts,
} from '#tables';
import { rowCountOf } from '#manifest';
import { rejectInvalidRows } from './ingest/conversion.js';
import { checkEncodingName } from './encoding/index.js';
import type { InputFile } from './ingest/input-file.js';
import { keyOf } from './ingest/plan-columns.js';
import { checkColumnCount, noRowsError, theFile } from './common/errors.js';
import type { ReadLimits } from './common/source.js';
import { findSerialDates } from './ingest/serial-dates.js';
import { totalRowWarnings } from './ingest/total-row.js';
import { withoutSideTables } from './side-tables/index.js';
import { isPartName, unpack } from './unpack/index.js';
import { TypedPartWriter } from './ingest/typed-part-writer.js';
import type { EarlierTable } from './ingest/earlier-table.js';

export interface ReadRequest {
  files: { name: string | null; path: string }[];
  options: ReadOptions;
  limits: ReadLimits;
  /** The dataset that the files are appended to. */
  earlier?: EarlierTable;
  earlierReadings?: ColumnReading[];
  smallFileBytes?: number;
}

export interface ReadOutcome {
  /** Those of the whole dataset. */
  columns: Column[];
  /** Only the new rows. */
  parts: LocalPart[];
  rejected: LocalPart[];
  reading: Reading;
  warnings: Warning[];
}

const MAX_WARNINGS_PER_CODE = 20;

/** Reads files of any supported format into one table, and reports how each was read. */
export async function readFiles(
  session: Session,
  request: ReadRequest,
  onProgress: Progress,
  childJobs: ChildJobs = NO_CHILD_JOBS,
): Promise<ReadOutcome> {
  const { options, limits, earlier, smallFileBytes } = request;
  readDateChoice(options.dateFormat);
  if (options.encoding !== undefined) await checkEncodingName(options.encoding);
  const warnings: Warning[] = [];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const unpacked = await unpack(session, request.files, limits, warn, options.entries);
  const plainFiles = await withoutSideTables(unpacked, { session, options, limits, warn });
  // Each child job would decompress the whole archive again to reach its one file.
  const helpers = plainFiles.some((file) => file.isInSolidArchive) ? NO_CHILD_JOBS : childJobs;
  const writer = new TypedPartWriter(session, { options, limits, smallFileBytes }, onProgress, helpers);
  await writer.writeAll(plainFiles, earlier, request.earlierReadings ?? []);
  const { files, plans, table } = writer;
  checkColumnCount({ name: null }, table.columns.length, limits);

  const rejected: LocalPart[] = [];
  const ofFiles: { name: string; warnings: Warning[] }[] = [];
  for (const [index, file] of files.entries()) {
    await rejectInvalidRows(file, plans);
    rejected.push(...(await file.rejected.write(session)));
    const own = [
      ...file.warnings,
      ...(await fileWarnings(file, tableOfParts(table.columns, [table.parts[index]]))),
    ];
    ofFiles.push({ name: file.context.file.name ?? `file ${index + 1}`, warnings: own });
  }
  warnings.push(...(files.length > 1 ? labelWarnings(ofFiles) : ofFiles[0].warnings));
  const parts = table.parts.filter((part) => part.rowCount > 0);
  if (parts.length === 0) throw explainNoRows(files);

  const isChosen = (name: string): boolean => plans.get(keyOf({ name }))?.isChosen === true;
  warnings.push(...(await findSerialDates(session, tableOfParts(table.columns, parts), isChosen)));

  const newColumns = table.columns.slice(earlier?.columns.length ?? Infinity).map((column) => column.name);
  if (newColumns.length > 0) {
    warnings.push({
      code: 'COLUMNS_DIFFER',
      message: `The earlier rows lack ${quoteAll(newColumns)}, so those are missing in them.`,
    });
  }
  const readings = files.map((file, index) => describeFile(file, table.parts[index].rowCount));
  const columns = [...plans.values()]
    .map((plan) => plan.reading)
    .filter(
      (column) =>
        column.decimalMark ?? column.dateFormat ?? column.nullWords.length + column.notes.length > 0,
    );
  return {
    columns: table.columns,
    parts,
    rejected,
    reading: {
      files: readings,
      columns,
      rejectedRowCount: readings.reduce((sum, file) => sum + file.rejectedRowCount, 0),
    },
    warnings: capWarnings([...warnings, ...[...plans.values()].flatMap((plan) => plan.warnings)]),
  };
}

async function fileWarnings(
  { columns, context, rejected, source }: InputFile,
  table: LocalTable,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  if (rejected.first) {
    const message =
      `${rejected.count} malformed ${rejected.count === 1 ? 'row was' : 'rows were'} set aside, the first at line ${rejected.first.line}: ` +
      `${rejected.first.reason} They are listed under the dataset’s /rejected.`;
    warnings.push({ code: 'ROWS_REJECTED', message });
  } else if (rowCountOf(table) === 0) {
    // Spark and its like write an empty part for each task that had no rows.
    if (isPartName(context.file.name)) return [];
    warnings.push({ code: 'NO_ROWS', message: 'It has no rows.' });
  }
  const own = new Set(columns.map(keyOf));
  const missing = table.columns.filter((column) => !own.has(keyOf(column))).map((column) => column.name);
  if (missing.length > 0) {
    const fix =
      context.file.origin.entries.length > 0 ? ' To leave files out, set the option "entries".' : '';
    warnings.push({
      code: 'COLUMNS_DIFFER',
      message: `The file lacks ${quoteAll(missing)}, so those are missing in its rows.${fix}`,
    });
  }
  const { headerRow, skipped } = source.detected;
  if (headerRow === undefined || context.options.skipFooter !== undefined) return warnings;
  const footerRows = skipped?.find((lines) => lines.kind === 'FOOTER')?.count ?? 0;
  return [...warnings, ...(await totalRowWarnings(context.session, table, footerRows))];
}

function explainNoRows(files: readonly InputFile[]): AssayError {
  const { context, rejected } = files.find((file) => file.rejected.first) ?? files[0];
  if (!rejected.first) return noRowsError(context.file);
  const { line, reason } = rejected.first;
  return new AssayError(
    'UNREADABLE_FILE',
    `${theFile(context.file)} has no row that can be read. Line ${line}: ${reason} Check delimiter, headerRow, padShortRows and columnTypes.`,
  );
}

function describeFile({ context, source, rejected }: InputFile, rowCount: number): FileReading {
  const {
    format,
    encoding = null,
    delimiter = null,
    quote = null,
    sheet = null,
    headerRow = null,
    dataRow = null,
  } = source.detected;
  const { name, compression } = context.file;
  const trimmed = context.options.trim ?? source.detected.trimmed ?? false;
  const counts = { rowCount, rejectedRowCount: rejected.count, skipped: source.detected.skipped ?? [] };
  return {
    name,
    format,
    compression,
    encoding,
    delimiter,
    quote,
    trimmed,
    sheet,
    headerRow,
    dataRow,
    ...counts,
  };
}

/** Prefixes each warning with its file's name. One that many parts share is given once. */
function labelWarnings(files: readonly { name: string; warnings: Warning[] }[]): Warning[] {
  const shared = new Map<string, Warning & { names: string[] }>();
  for (const { name, warnings } of files) {
    for (const warning of warnings) {
      const found = shared.get(warning.message) ?? { ...warning, names: [] };
      shared.set(warning.message, found);
      found.names.push(name);
    }
  }
  return [...shared.values()].map(({ code, message, names }) => ({
    code,
    message: `${quoteAll(names, 3)}: ${message}`,
  }));
}

/** Caps the warnings of each code, so that thousands of columns or files do not bury the others. */
function capWarnings(warnings: readonly Warning[]): Warning[] {
  const seen = new Map<string, number>();
  const kept = warnings.filter(({ code }) => {
    const count = (seen.get(code) ?? 0) + 1;
    seen.set(code, count);
    return count <= MAX_WARNINGS_PER_CODE;
  });
  const capped = [...seen].filter(([, count]) => count > MAX_WARNINGS_PER_CODE);
  return [
    ...kept,
    ...capped.map(([code, count]) => ({
      code,
      message: `And ${count - MAX_WARNINGS_PER_CODE} more of this kind.`,
    })),
  ];
}
