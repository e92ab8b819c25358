import { findColumn } from '#contract';
import {
  columnsOfPart,
  foldCase,
  identifier,
  isOneOf,
  literal,
  type LocalPart,
  type LocalTable,
  type Session,
  storedType,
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

const fileSql = ({ path }: LocalPart): string => `read_parquet(${literal(path)}, hive_partitioning = false)`;

/** A missing value has no text, unless that is one of the wanted words. */
function restoredSql({ name, words = [] }: TextColumn, at: number): string {
  const isWanted = words.length > 0 ? ` OR ${isOneOf(textName(at), words)}` : '';
  return `if(stored.${identifier(name)} IS NOT NULL${isWanted}, ${textName(at)}, NULL)`;
}

/**
 * Puts the text from `reread` into a table's one part, for each column whose stored values it reproduces. There is no
 * new part if the stored values would be written out the same anyway.
 */
export async function restorePart(
  session: Session,
  table: LocalTable,
  reread: LocalPart,
  wanted: readonly TextColumn[],
): Promise<{ part: LocalPart | null; reproduced: boolean[]; isTyped: boolean[] }> {
  const [stored] = table.parts;
  const held = columnsOfPart(stored.path);
  const checks = wanted.flatMap(({ name, into }, at) => {
    if (!held.has(foldCase(name))) return ['true', 'true', 'false'];
    const { type } = findColumn(table.columns, name);
    const comparable = (value: string): string =>
      `TRY_CAST(CAST(${value} AS VARCHAR) AS ${storedType({ type: type === 'DECIMAL' ? 'FLOAT' : type })})`;
    const value = `stored.${identifier(name)}`;
    // A column that keeps its type is read as that type before it is written out.
    const read = name === into || type === 'DECIMAL' ? value : `CAST(${value} AS ${storedType({ type })})`;
    return [
      `bool_and(${value} IS NULL OR ${comparable(value)} IS NOT DISTINCT FROM ${comparable(`reread.${identifier(name)}`)})`,
      `bool_and(CAST(${read} AS VARCHAR) IS NOT DISTINCT FROM ${restoredSql(wanted[at], at)})`,
      `bool_or(${isTypedName(at)})`,
    ];
  });
  const from = `${fileSql(stored)} stored POSITIONAL JOIN ${fileSql(reread)} reread`;
  const [row] = await session.rows<boolean[]>(`SELECT ${checks.join(', ')} FROM ${from}`);
  const [reproduced, isSameText, isTyped] = [0, 1, 2].map((check) =>
    wanted.map((_column, at) => row[3 * at + check]),
  );

  // The other columns keep the types that this part has them in.
  const values = new Map([...held].map(([key, { name }]) => [key, `stored.${identifier(name)}`]));
  let isChanged = false;
  for (const [at, { name, into }] of wanted.entries()) {
    if (!held.has(foldCase(name)) || !reproduced[at] || isSameText[at]) continue;
    values.set(foldCase(into), `${restoredSql(wanted[at], at)} AS ${identifier(into)}`);
    isChanged = true;
  }
  const select = `SELECT ${[...values.values()].join(', ')} FROM ${from}`;
  return { part: isChanged ? await writePart(session, select, values.size) : null, reproduced, isTyped };
}
