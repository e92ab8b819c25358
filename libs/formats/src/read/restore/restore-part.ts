import { type Column, findColumn } from '#contract';
import {
  identifier,
  isOneOf,
  literal,
  type LocalPart,
  type LocalTable,
  scan,
  type Session,
  storedType,
  tableOfParts,
  writePart,
} from '#tables';
import { isTypedName, textName } from '../ingest/written-text.js';

/** A column whose original text is wanted, and the name to store it under: its own, or a new one. */
export interface TextColumn {
  name: string;
  into: string;
  /** Words that were read as missing, and are wanted too. */
  words?: string[];
}

export interface RestoredPart {
  /** The `into` columns. There is no file if the stored values would be written out the same anyway. */
  texts: LocalPart | undefined;
  reproduced: boolean[];
  isTyped: boolean[];
}

export const stringColumn = (name: string): Column => ({ name, type: 'STRING' });

/** A missing value has no text, unless that is one of the wanted words. */
function restoredSql({ words = [] }: TextColumn, at: number): string {
  const isWanted = words.length > 0 ? ` OR ${isOneOf(textName(at), words)}` : '';
  return `if(stored.c${at} IS NOT NULL${isWanted}, ${textName(at)}, NULL)`;
}

/** Takes the text from `reread`, which has the same rows as the table, for each column whose values it reproduces. */
export async function restorePart(
  session: Session,
  table: LocalTable,
  reread: LocalPart,
  wanted: readonly TextColumn[],
): Promise<RestoredPart> {
  const typed = wanted.map(({ name }) => findColumn(table.columns, name));
  const texts = wanted.map(({ name }) => stringColumn(name));
  const aliases = wanted.map((_column, at) => `c${at}`).join(', ');
  const from = [
    `${scan(tableOfParts(texts, [reread]))} reread(${aliases})`,
    `${scan({ ...table, columns: texts })} stored(${aliases})`,
    `${scan({ ...table, columns: typed })} typed(${aliases})`,
    `(SELECT ${wanted.flatMap((_column, at) => [textName(at), isTypedName(at)]).join(', ')}
      FROM read_parquet(${literal(reread.path)}, hive_partitioning = false))`,
  ].join(' POSITIONAL JOIN ');
  const checks = wanted.flatMap(({ name, into }, at) => {
    const { type } = typed[at];
    const comparable = (text: string): string =>
      `TRY_CAST(${text} AS ${storedType({ type: type === 'DECIMAL' ? 'FLOAT' : type })})`;
    // A column that keeps its type is read as that type before it is written out.
    const written = name === into || type === 'DECIMAL' ? `stored.c${at}` : `CAST(typed.c${at} AS VARCHAR)`;
    return [
      `bool_and(stored.c${at} IS NULL OR ${comparable(`stored.c${at}`)} IS NOT DISTINCT FROM ${comparable(`reread.c${at}`)})`,
      `bool_and(${written} IS NOT DISTINCT FROM ${restoredSql(wanted[at], at)})`,
      `bool_or(${isTypedName(at)})`,
    ];
  });
  const [row] = await session.rows<boolean[]>(`SELECT ${checks.join(', ')} FROM ${from}`);
  const [reproduced, isSameText, isTyped] = [0, 1, 2].map((check) =>
    wanted.map((_column, at) => row[3 * at + check]),
  );
  const isChanged = wanted.map((_column, at) => reproduced[at] && !isSameText[at]);
  if (!isChanged.includes(true)) return { texts: undefined, reproduced, isTyped };
  const values = wanted.flatMap((column, at) => {
    const value = isChanged[at]
      ? restoredSql(column, at)
      : column.name === column.into
        ? `stored.c${at}`
        : undefined;
    return value === undefined ? [] : `${value} AS ${identifier(column.into)}`;
  });
  return {
    texts: await writePart(session, `SELECT ${values.join(', ')} FROM ${from}`, values.length),
    reproduced,
    isTyped,
  };
}
