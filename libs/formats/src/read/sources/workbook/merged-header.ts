import type { FileContext } from '../../common/source.js';
import { isBlank, isFilled } from '../../grid/cells.js';
import type { GridRow } from '../../grid/grid-row.js';
import { namesFromLabels } from '../../grid/header-names.js';
import { findLayout, type Layout } from '../../grid/layout.js';
import type { MergedRange } from './sheet.js';

/**
 * Extends the header over rows of labels that look like data, such as years under a merged "Sales". Only the merged
 * cells show what those are.
 */
export function withMergedHeader(
  layout: Layout,
  sample: readonly GridRow[],
  ranges: readonly MergedRange[],
  context: FileContext,
): Layout {
  const { header, dataLine } = layout;
  const { options } = context;
  if (!header || options.headerRow !== undefined || options.dataRow !== undefined) return layout;
  const labelRows = [...layout.labelRows];
  const below = sample.filter((row) => row.line >= dataLine && !isBlank(row));
  while (below.length > 1 && hasSubLabels(below[0], labelRows, ranges))
    labelRows.push(below.shift() as GridRow);
  if (labelRows.length === layout.labelRows.length) return layout;
  const indexNames = below.length > 1 && namesOnlyIndex(below[0], labelRows[0]) ? below.shift() : undefined;
  const fields = namesFromLabels(labelRows).map((name, at) => indexNames?.fields[at] || name);
  if (indexNames) labelRows.push(indexNames);

  const joined = findLayout(
    [{ line: header.line, fields }, ...sample.filter(({ line }) => line >= below[0].line)],
    {
      ...context,
      options: { ...options, headerRow: header.line, dataRow: below[0].line },
    },
    true,
  );
  const message = `The header takes lines ${labelRows[0].line} to ${labelRows[labelRows.length - 1].line}, as its merged cells show, and the names were made from those. To use one line, set headerRow and dataRow.`;
  return {
    ...joined,
    header,
    labelRows,
    warnings: [{ code: 'MULTI_ROW_HEADER', message }, ...joined.warnings],
  };
}

function hasSubLabels(row: GridRow, labelRows: readonly GridRow[], ranges: readonly MergedRange[]): boolean {
  const [top, last] = [labelRows[0], labelRows[labelRows.length - 1]];
  const inHeader = ranges.filter(
    ({ line, lastLine }) => line >= top.line && line <= last.line && lastLine >= last.line,
  );
  const groups = inHeader
    .filter(({ lastLine, column, lastColumn }) => lastLine === last.line && lastColumn > column)
    .map(({ column, lastColumn }) => row.fields.slice(column, lastColumn + 1).filter(isFilled));
  if (row.line !== last.line + 1 || groups.length === 0) return false;
  if (!groups.every((labels) => labels.length > 1 && new Set(labels).size === labels.length)) return false;
  // A label may also span two columns of data, as "Name" does, so there must be another sign.
  const isBesideTallLabel = inHeader.some(({ lastLine }) => lastLine >= row.line);
  const repeatsInEachGroup =
    groups.length > 1 && groups.every((labels) => labels.join() === groups[0].join());
  return isBesideTallLabel || repeatsInEachGroup || (!isFilled(row.fields[0]) && !isFilled(last.fields[0]));
}

/** pandas puts the names of the index in a row of their own, to the left of the other labels. */
const namesOnlyIndex = (row: GridRow, top: GridRow): boolean =>
  row.fields.every(isFilled) && row.fields.length <= top.fields.findIndex(isFilled);
