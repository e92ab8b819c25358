import { isNumeric, type Warning } from '#contract';
import { identifier, isNamedAsDate, type LocalTable, scan, serialDateWarnings, type Session } from '#tables';

const MAX_COLUMNS = 100;

/** Warns of number columns that are named as dates and hold a spreadsheet's serial dates, in any format of file. */
export async function findSerialDates(
  session: Session,
  table: LocalTable,
  isChosen: (name: string) => boolean,
): Promise<Warning[]> {
  const columns = table.columns
    .filter(({ name, type }) => isNumeric(type) && isNamedAsDate(name) && !isChosen(name))
    .slice(0, MAX_COLUMNS);
  if (columns.length === 0) return [];
  const aggregates = columns
    .map(({ name }) => `CAST(${identifier(name)} AS DOUBLE)`)
    .map((value) => `min(${value}), max(${value}), bool_or(${value} <> floor(${value}))`);
  const [row] = await session.rows<(number | boolean | null)[]>(
    `SELECT ${aggregates.join(', ')} FROM ${scan({ ...table, columns })}`,
  );
  return columns.flatMap(({ name }, index) => {
    const [least, most, hasFractions] = row.slice(3 * index);
    return serialDateWarnings(name, {
      least: Number(least),
      most: Number(most),
      hasFractions: hasFractions === true,
    });
  });
}
