import type { Dataset, DatasetStorage, Profile, ResultOf, TableResult } from '#client';
import { formatFields, formatTable } from './table.js';
import { counted, paragraphs, printable, refOf, rounded, warningLines } from './text.js';

export const SHOWN_ROWS = 20;

export function describeDataset(dataset: Dataset): string {
  const { omittedFileCount, replacedRowCount } = dataset.reading ?? {};
  const files = (dataset.reading?.files ?? []).map(({ name, format, encoding, delimiter, rowCount }) => [
    name,
    format,
    encoding,
    delimiter && JSON.stringify(delimiter),
    rowCount,
  ]);
  return paragraphs(
    `${refOf(dataset)}: ${counted(dataset.rowCount, 'row')}, ${counted(dataset.columns.length, 'column')}`,
    formatTable(['file', 'format', 'encoding', 'delimiter', 'rows'], files),
    omittedFileCount ? `And ${counted(omittedFileCount, 'earlier file')}.` : '',
    replacedRowCount ? `Appends with a key have replaced ${counted(replacedRowCount, 'row')} in all.` : '',
    formatFields(dataset.columns, ['name', 'type']),
    warningLines(dataset.warnings),
  );
}

export function describeStorage({
  rangeCount,
  fileCount,
  bytes,
  sharedBytes,
  hasUnusedData,
}: DatasetStorage): string {
  return paragraphs(
    `${counted(bytes, 'byte')} in ${counted(fileCount, 'file')} and ${counted(rangeCount, 'range')} of rows`,
    sharedBytes > 0 ? `Other versions or datasets share ${counted(sharedBytes, 'byte')}.` : '',
    hasUnusedData
      ? 'The files may also hold columns or rows that it lacks. A transform with "rewrite": true leaves those out.'
      : '',
  );
}

export function describeProfile({
  rowCount,
  duplicateRows,
  columns,
  alerts,
  approximations,
}: Profile): string {
  const rows = columns.map(({ name, type, missing, distinct, mean, stddev, min, max, quantiles }) => {
    const median = quantiles.find(({ probability }) => probability === 0.5)?.value;
    const range = type === 'STRING' ? [] : [min, median, max];
    return [name, type, missing, distinct, ...[mean, stddev, ...range].map(rounded)];
  });
  return paragraphs(
    `${counted(rowCount, 'row')}, of which ${counted(duplicateRows, 'duplicate')}`,
    formatTable(['name', 'type', 'missing', 'distinct', 'mean', 'stddev', 'min', 'median', 'max'], rows),
    warningLines([...alerts, ...approximations]),
  );
}

export function describeRows({ columns, rows, rowCount }: TableResult, limit: number = SHOWN_ROWS): string {
  const names = columns.map((column) => column.name);
  const shown = rows.slice(0, limit);
  return paragraphs(
    formatTable(
      names,
      shown.map((row) => names.map((name) => row[name])),
    ),
    shown.length < rowCount
      ? `The first ${shown.length} of ${counted(rowCount, 'row')}`
      : counted(rowCount, 'row'),
  );
}

export function describeOutliers({
  outlierCount,
  rowCount,
  method,
  usedColumns,
  bounds,
}: ResultOf<'outliers'>): string {
  return paragraphs(
    `${counted(outlierCount, 'outlier')} in ${counted(rowCount, 'row')}, by ${method} on ${printable(usedColumns.join(', '))}`,
    formatFields(bounds, ['column', 'lower', 'upper', 'belowCount', 'aboveCount'], rounded),
  );
}

export function describeDrift({ driftedColumns, columns }: ResultOf<'drift'>): string {
  return paragraphs(
    `${driftedColumns.length} of ${counted(columns.length, 'column')} drifted`,
    formatFields(columns, ['name', 'status', 'drifted', 'psi', 'pValue'], rounded),
    warningLines(
      columns.flatMap(({ name, reasons = [] }) =>
        reasons.map(({ message }) => ({ message: `${name}: ${message}` })),
      ),
    ),
  );
}
