import { AssayError, quoteAll, type Warning } from '#contract';
import { checkColumnCount, noRowsError, theFile } from '../common/errors.js';
import type { FileContext } from '../common/source.js';
import type { GridRow } from './grid-row.js';
import { Body } from './body-profile.js';
import { isBlank, isFilled, kindOf, mode } from './cells.js';
import { findHeader, type TableTop } from './find-header.js';
import { namesFromLabels } from './header-names.js';

/** Where the table lies in a grid, and which rows are whole. */
export interface Layout extends TableTop {
  /** One for each column. Blank where the file gives none. */
  names: string[];
  padsShortRows: boolean;
  allowsEmptyExtras: boolean;
  /** Whether the first column holds values, so that words in it at the end are a note. */
  startsWithValues: boolean;
  warnings: Warning[];
}

// From this share on, a shape of row is the writer's habit and not a fault.
const HABIT_SHARE = 0.2;
const MIN_FOR_HABIT = 3;
const FITTING_SHARE = 0.05;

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
    rows.reduce((most, row) => Math.max(most, row.fields.findLastIndex(isFilled) + 1), 0),
    limits,
  );

  const body = new Body(rows, isSheet);
  const top = headerRow === undefined ? findHeader(rows, body) : chosenTop(rows, headerRow);
  if (dataRow !== undefined) {
    const isAbove = (row: GridRow): boolean => row.line < dataRow;
    const header = top.header && isAbove(top.header) ? top.header : undefined;
    const labelRows = header ? top.labelRows.filter(isAbove) : [];
    const unitRows = rows.filter(
      (row) => header && isAbove(row) && row.line > header.line && !labelRows.includes(row) && !isBlank(row),
    );
    Object.assign(top, { header, labelRows, unitRows, dataLine: dataRow });
  }
  const data = rows.filter((row) => row.line >= top.dataLine && !isBlank(row));
  const { names, warnings } = fitNames(
    namesFromLabels(top.labelRows),
    data,
    isSheet ? body.width : undefined,
  );
  checkColumnCount(file, names.length, limits);

  const isHabit = (matches: (row: GridRow) => boolean): boolean =>
    data.filter(matches).length >= Math.max(MIN_FOR_HABIT, HABIT_SHARE * data.length);
  // A writer that leaves out empty fields at the end never ends a row with one.
  const omitsEmptyFields =
    isHabit(({ fields }) => fields.length > 1 && fields.length < names.length) &&
    data.every(({ fields }) => fields.at(-1) !== '');
  return {
    ...top,
    names,
    padsShortRows: isSheet || (options.padShortRows ?? (omitsEmptyFields && !options.strict)),
    allowsEmptyExtras:
      isSheet ||
      isHabit(({ fields }) => fields.length > names.length && !fields.slice(names.length).some(isFilled)),
    startsWithValues: data.filter((row) => kindOf(row.fields[0]) !== 'TEXT').length > data.length / 2,
    warnings: [...(headerRow === undefined ? warnOfTop(top, body) : []), ...warnings],
  };
}

function chosenTop([first]: readonly GridRow[], headerRow: number): TableTop {
  if (headerRow === 0) return { header: undefined, labelRows: [], unitRows: [], dataLine: 1 };
  return { header: first, labelRows: [first], unitRows: [], dataLine: headerRow + 1 };
}

/** Squares the names with the rows, where the two differ in number. */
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
  return labelCount > 1 && overflows && fitting >= FITTING_SHARE * data.length ? labelCount : usual;
}

function warnOfTop({ header, labelRows, dataLine }: TableTop, body: Body): Warning[] {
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
  const isSurelyNames = body.words(header).length > 0 && body.hasNumberedLabels(header);
  if (isSurelyNames || body.values(header).length <= body.words(header).length / 2) return [];
  const message = `The numbers in line ${header.line} (${quoteAll(body.values(header), 3)}) were read as names. If they are data, set headerRow to 0.`;
  return [{ code: 'NUMERIC_HEADER', message }];
}
