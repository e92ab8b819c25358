import { isNumeric, quote, type Warning } from '#contract';
import { rowCountOf } from '#manifest';
import { identifier, type LocalTable, readRows, scan, type Session } from '#tables';

const TOTAL_LABEL =
  /^\W*((grand |sub)?totals?|sum|summe|gesamt\w*|insgesamt|totaa?l[et]?|итого|всего|合計|合计|总计|합계)(?![\p{L}\d])/iu;
const MAX_SUMMED_COLUMNS = 50;
const MAX_UNLABELLED_ROWS = 100_000;
const MIN_ROWS = 3;
// A column with a total sums to twice that total. With subtotals it sums to three or four times.
const MULTIPLES = [2, 3, 4];
const TOLERANCE = 1e-4;

/** Warns if the last row of a single-part table is a total of the others. The row is kept, as it may be data. */
export async function totalRowWarnings(
  session: Session,
  table: LocalTable,
  footerRows: number,
): Promise<Warning[]> {
  const rowCount = rowCountOf(table);
  const numeric = table.columns.filter((column) => isNumeric(column.type));
  if (rowCount < MIN_ROWS || numeric.length === 0) return [];
  const lastRow = `SELECT * FROM ${scan(table, { from: rowCount - 1 })}`;
  const [last] = await readRows(session, lastRow, table.columns, Infinity);
  const label = Object.values(last)
    .slice(0, 3)
    .find((cell) => typeof cell === 'string' && TOTAL_LABEL.test(cell));
  const nonZero = numeric.filter(({ name }) => Number(last[name]) !== 0).slice(0, MAX_SUMMED_COLUMNS);
  if (nonZero.length === 0 || (!label && (rowCount > MAX_UNLABELLED_ROWS || nonZero.length < 2))) return [];

  const [sums] = await session.rows<number[]>(
    `SELECT ${nonZero.map(({ name }) => `sum(CAST(${identifier(name)} AS DOUBLE))`).join(', ')} FROM ${scan(table)}`,
  );
  const summing = nonZero.filter(({ name }, index) =>
    MULTIPLES.some(
      (times) =>
        rowCount > 2 * times - 1 && Math.abs(sums[index] / times / Number(last[name]) - 1) < TOLERANCE,
    ),
  );
  const isBareLabel = typeof label === 'string' && label.replace(TOTAL_LABEL, '').replace(/\W/g, '') === '';
  if (!isBareLabel && summing.length < (label ? 1 : Math.max(2, nonZero.length / 3))) return [];
  const evidence = label
    ? `is labelled ${quote(String(label))}`
    : `adds up column ${quote(summing[0].name)} and others`;
  const message = `The last row, row ${rowCount} of the data, ${evidence}, so it looks like a total. It was kept. To leave it out, set skipFooter to ${footerRows + 1}.`;
  return [{ code: 'TOTAL_ROW', message }];
}
