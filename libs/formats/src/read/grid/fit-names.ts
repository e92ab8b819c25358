import type { Warning } from '#contract';
import { isFilled, kindOf, mode } from './cells.js';
import type { GridRow } from './grid-row.js';
import { shapeOf } from './row-shape.js';
import { kindSuggestedBy } from './usual-names.js';

const MIN_FITTING_FRACTION = 0.05;

/** Reconciles the header with the rows, where they differ in their number of fields. */
export function fitNames(
  labels: readonly string[],
  data: readonly GridRow[],
  sheetWidth: number | undefined,
): { names: string[]; warnings: Warning[] } {
  const named = labels.slice(0, labels.findLastIndex(isFilled) + 1);
  const usual = sheetWidth ?? usualWidth(labels.length, data);
  const extra = Math.max(0, usual - named.length);
  const names = [...named, ...Array<string>(extra).fill('')];
  const isLastUsed = data.some((row) => row.fields.length === usual && isFilled(row.fields.at(-1)));
  if (sheetWidth !== undefined || labels.length === 0 || usual <= labels.length || !isLastUsed)
    return { names, warnings: [] };

  const isRowNamed = extra === 1 && hasRowNames(named, data);
  const message =
    `The header has ${labels.length} names and the rows have ${usual} fields. ` +
    `The ${isRowNamed ? 'first column was' : extra === 1 ? 'last column was' : 'last columns were'} taken to have no name. ` +
    `If that is wrong, check delimiter, or set headerRow to 0 and dataRow to ${data[0].line} to number the columns.`;
  return { names: isRowNamed ? ['', ...named] : names, warnings: [{ code: 'HEADER_TOO_SHORT', message }] };
}

/** R writes row names first, and no name above them. Compares that reading with one that lacks the last name. */
function hasRowNames(names: readonly string[], data: readonly GridRow[]): boolean {
  const cellsOf = (column: number): string[] => data.map(({ fields }) => fields[column]);
  const areUnique = (column: number): boolean => new Set(cellsOf(column)).size === data.length;
  const width = names.length + 1;
  if (!areUnique(0) || data[0].fields.length < width) return false;
  const shape = shapeOf(
    data.map(({ fields }) => fields),
    width,
  );
  // R quotes row names even where they are numbers.
  if (
    shape[0] === 'NUMBER' &&
    data.every(({ quotedFields = [] }) => quotedFields[0] === 0 && quotedFields.length < width)
  )
    return true;
  const agreement = (shift: number): number =>
    names.reduce((sum, name, column) => {
      const kind = kindSuggestedBy(name);
      return sum + (kind === undefined ? 0 : kind === shape[column + shift] ? 1 : -1);
    }, 0);
  const isKeyName = /(^|[^a-z])(id|key|no|nr)$/i.test(names[0]) || /[a-z]I[dD]$/.test(names[0]);
  const lasts = cellsOf(names.length);
  const signsOfLast = [
    isKeyName && !(areUnique(1) && shape[1] === shape[0]),
    // R's CSV writer does name that column, with an empty name.
    shape[0] === 'NUMBER' && data[0].text?.startsWith(`${data[0].fields[0]},`),
    cellsOf(0).some((cell) => kindOf(cell) === 'NUMBER' && /[.,]/.test(cell)),
    data.length > 2 && (new Set(lasts).size === 1 || lasts.filter(isFilled).length < data.length / 2),
  ];
  return agreement(1) >= agreement(0) + signsOfLast.filter(Boolean).length;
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
