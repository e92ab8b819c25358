import { AssayError, quoteAll, type Warning } from '#contract';
import { checkColumnCount, noRowsError, theFile } from '../common/errors.js';
import type { FileContext } from '../common/source.js';
import type { GridRow } from './grid-row.js';
import { BodyProfile } from './body-profile.js';
import { isBlank, isFilled, kindOf, mode } from './cells.js';
import { findHeader, type HeaderBlock } from './find-header.js';
import { namesFromLabels } from './header-names.js';

/** Where the table is in a grid, and which row lengths are valid. */
export interface Layout extends HeaderBlock {
  /** One for each column. Blank where the file gives none. */
  names: string[];
  padsShortRows: boolean;
  allowsEmptyExtras: boolean;
  /** Whether the first column holds numbers, dates or booleans, so that trailing text in it is a footnote. */
  hasTypedFirstColumn: boolean;
  warnings: Warning[];
}

// If this fraction of rows is too short or too long, that is the file's convention and not an error.
const CONVENTION_FRACTION = 0.2;
const MIN_CONVENTION_ROWS = 3;
const MIN_FITTING_FRACTION = 0.05;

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
  const rows = sample.filter((row) => row.line >= (headerRow || (headerRow === 0 && dataRow) || 1));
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

  const isConvention = (matches: (row: GridRow) => boolean): boolean =>
    data.filter(matches).length >= Math.max(MIN_CONVENTION_ROWS, CONVENTION_FRACTION * data.length);
  // A writer that leaves out empty fields at the end never ends a row with one.
  const omitsEmptyFields =
    isConvention(({ fields }) => fields.length > 1 && fields.length < names.length) &&
    data.every(({ fields }) => fields.at(-1) !== '');
  return {
    ...block,
    names,
    padsShortRows: isSheet || (options.padShortRows ?? (omitsEmptyFields && !options.strict)),
    allowsEmptyExtras:
      isSheet ||
      isConvention(
        ({ fields }) => fields.length > names.length && !fields.slice(names.length).some(isFilled),
      ),
    hasTypedFirstColumn: data.filter((row) => kindOf(row.fields[0]) !== 'TEXT').length > data.length / 2,
    warnings: [...(headerRow === undefined ? headerWarnings(block, body) : []), ...warnings],
  };
}

function chosenHeader([first]: readonly GridRow[], headerRow: number): HeaderBlock {
  if (headerRow === 0) return { header: undefined, labelRows: [], unitRows: [], dataLine: 1 };
  return { header: first, labelRows: [first], unitRows: [], dataLine: headerRow + 1 };
}

/** Reconciles the header with the rows, where they differ in their number of fields. */
function fitNames(
  labels: readonly string[],
  data: readonly GridRow[],
  sheetWidth: number | undefined,
): Pick<Layout, 'names' | 'warnings'> {
  const named = labels.slice(0, labels.findLastIndex(isFilled) + 1);
  const usual = sheetWidth ?? usualWidth(labels.length, data);
  const extra = Math.max(0, usual - named.length);
  const names = [...named, ...Array<string>(extra).fill('')];
  const isLastUsed = data.some((row) => row.fields.length === usual && isFilled(row.fields.at(-1)));
  if (sheetWidth !== undefined || labels.length === 0 || usual <= labels.length || !isLastUsed)
    return { names, warnings: [] };

  // R writes row names first, and no name above them.
  const isRowNamed = extra === 1 && new Set(data.map((row) => row.fields[0])).size === data.length;
  const message =
    `The header has ${labels.length} names and the rows have ${usual} fields. ` +
    `The ${isRowNamed ? 'first column was' : 'last columns were'} taken to have no name. If that is wrong, check delimiter and headerRow.`;
  return { names: isRowNamed ? ['', ...named] : names, warnings: [{ code: 'HEADER_TOO_SHORT', message }] };
}

function usualWidth(labelCount: number, data: readonly GridRow[]): number {
  const widths = data.map((row) => row.fields.length);
  // The header has a vote, and wins a tie.
  const usual = mode(labelCount > 0 ? [labelCount, ...widths] : widths) ?? 0;
  // Unquoted delimiters can make most rows too long. The rows that fit the header then show it to be right.
  const fitting = widths.filter((width) => width === labelCount).length;
  const overflows = data.some(
    ({ fields }) => fields.length === usual && fields.slice(labelCount).some(isFilled),
  );
  return labelCount > 1 && overflows && fitting >= MIN_FITTING_FRACTION * data.length ? labelCount : usual;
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
  const isClearlyHeader = body.words(header).length > 0 && body.hasNumericLabels(header);
  if (isClearlyHeader || body.values(header).length <= body.words(header).length / 2) return [];
  const message = `The numbers in line ${header.line} (${quoteAll(body.values(header), 3)}) were read as names. If they are data, set headerRow to 0.`;
  return [{ code: 'NUMERIC_HEADER', message }];
}
