import { AssayError, quoteAll, type Warning } from '#contract';
import { checkColumnCount, noRowsError, theFile } from '../common/errors.js';
import type { FileContext } from '../common/source.js';
import type { GridRow } from './grid-row.js';
import { BodyProfile } from './body-profile.js';
import { isBlank, isFilled, kindOf } from './cells.js';
import { chooseTable } from './choose-table.js';
import { fitNames } from './fit-names.js';
import { type RowShape, shapeOf } from './row-shape.js';
import { findHeader, type HeaderBlock } from './find-header.js';
import { namesFromLabels } from './header-names.js';

/** Where the table is in a grid, and which row lengths are valid. */
export interface Layout extends HeaderBlock {
  /** One for each column. Blank where the file gives none. */
  names: string[];
  /** What the columns hold, without any that later rows gain. */
  shape: RowShape;
  padsShortRows: boolean;
  allowsEmptyExtras: boolean;
  /** The line from which rows have more fields than the header. */
  gainsFieldsAt?: number;
  /** The other tables above this one. */
  earlierTables: GridRow[][];
  /** The last line of the sample that belongs to this table. */
  lastSampledLine: number;
  /** Whether the first column holds numbers, dates or booleans, so that trailing text in it is a footnote. */
  hasTypedFirstColumn: boolean;
  warnings: Warning[];
}

/** `sample` starts no later than the line that the options name. */
export function findLayout(
  sample: readonly GridRow[],
  { file, options, limits }: FileContext,
  isSheet: boolean,
): Layout {
  const { headerRow, dataRow } = options;
  if (headerRow && dataRow && dataRow <= headerRow) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `dataRow must come after headerRow ${headerRow}; got ${dataRow}.`,
    );
  }
  const all = sample.filter((row) => row.line >= (headerRow || (headerRow === 0 && dataRow) || 1));
  const { rows, earlier } =
    options.skipFooter === 0 || (dataRow !== undefined && !headerRow)
      ? { rows: all, earlier: [] }
      : chooseTable(all, headerRow !== undefined);
  if (headerRow && (rows[0]?.line !== headerRow || isBlank(rows[0]))) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `headerRow: ${theFile(file)} has no row with names that starts at line ${headerRow}.`,
    );
  }
  if (rows.every(isBlank)) throw noRowsError(file);
  checkColumnCount(
    file,
    rows.reduce((max, row) => Math.max(max, row.fields.findLastIndex(isFilled) + 1), 0),
    limits,
  );

  const body = new BodyProfile(rows, isSheet);
  const block = headerRow === undefined ? findHeader(rows, body) : chosenHeader(rows, headerRow);
  if (dataRow !== undefined) {
    const isAbove = (row: GridRow): boolean => row.line < dataRow;
    const header = block.header && isAbove(block.header) ? block.header : undefined;
    const labelRows = header ? block.labelRows.filter(isAbove) : [];
    const unitRows = rows.filter(
      (row) => header && isAbove(row) && row.line > header.line && !labelRows.includes(row) && !isBlank(row),
    );
    Object.assign(block, { header, labelRows, unitRows, dataLine: dataRow });
  }
  const data = rows.filter((row) => row.line >= block.dataLine && !isBlank(row));
  const { names, warnings } = fitNames(
    namesFromLabels(block.labelRows),
    data,
    isSheet ? body.width : undefined,
  );
  checkColumnCount(file, names.length, limits);

  const whole = data.filter(({ fields }) => isSheet || fields.length === names.length);
  return {
    ...block,
    names,
    shape: shapeOf(
      (whole.length > 1 ? whole : data).map(({ fields }) => fields),
      names.length,
    ),
    padsShortRows: isSheet || options.padShortRows === true,
    allowsEmptyExtras: isSheet,
    earlierTables: earlier,
    lastSampledLine: rows[rows.length - 1].line,
    hasTypedFirstColumn: data.filter((row) => kindOf(row.fields[0]) !== 'TEXT').length > data.length / 2,
    warnings: [...(headerRow === undefined ? headerWarnings(block, body) : []), ...warnings],
  };
}

function chosenHeader([first]: readonly GridRow[], headerRow: number): HeaderBlock {
  if (headerRow === 0) return { header: undefined, labelRows: [], unitRows: [], dataLine: 1 };
  return { header: first, labelRows: [first], unitRows: [], dataLine: headerRow + 1 };
}

function headerWarnings({ header, labelRows, dataLine }: HeaderBlock, body: BodyProfile): Warning[] {
  if (!header) {
    const message = `Line ${dataLine} looks like data, so the columns were numbered. If it has their names, set headerRow to ${dataLine}.`;
    return [{ code: 'NO_HEADER', message }];
  }
  if (labelRows.length > 1) {
    const message =
      `The header takes lines ${labelRows[0].line} to ${labelRows[labelRows.length - 1].line}, and the names were made from those. ` +
      'To use one line, set headerRow and dataRow.';
    return [{ code: 'MULTI_ROW_HEADER', message }];
  }
  if (body.isUnclearHeader(header)) {
    const message = `Line ${header.line} (${quoteAll(header.fields.filter(isFilled), 3)}) was read as the header, but is written like the rows below it. If it is data, set headerRow to 0.`;
    return [{ code: 'AMBIGUOUS_HEADER', message }];
  }
  const isClearlyHeader = body.words(header).length > 0 && body.hasNumericLabels(header);
  if (isClearlyHeader || body.values(header).length <= body.words(header).length / 2) return [];
  const message = `The numbers in line ${header.line} (${quoteAll(body.values(header), 3)}) were read as names. If they are data, set headerRow to 0.`;
  return [{ code: 'NUMERIC_HEADER', message }];
}
