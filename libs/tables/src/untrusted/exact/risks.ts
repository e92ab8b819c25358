import type { Column } from '#contract';
import { fitsFloatSql, FLOAT_DIGITS, toFloatSql } from '../../common-type/exact-sql.js';
import type { Engine } from '../../engine/engine.js';
import { foldCase, identifier, literal } from '../../sql/quoting.js';
import { isExactNumber } from './compare.js';
import { constantText, nodesOf, type TreeNode } from './editable-tree.js';
import type { Edit, EditInput } from './edits.js';
import { definitionsOf, namesIn } from './names.js';
import type { Probe } from './probe.js';
import { isTemporal, ZONED } from './zones.js';

// A query that cannot be rewritten keeps DuckDB's casts. They are harmless if no value that reaches them is at risk.

/** A column whose values reach such a cast. */
export interface Risk {
  /** In lower case. */
  name: string;
  /** Matches the texts that the cast may change. There is none if the values are numbers. */
  textPattern?: string;
}

const NOT_SHORT_INTEGER = `[^0-9-]|[0-9]{${FLOAT_DIGITS + 1}}`;
const TIME_OF_DAY = ':';
/** These give one of their operands, or a number that is no longer. */
const PICKING_CLASSES = new Set(['COLUMN_REF', 'CASE', 'COMPARISON', 'CONJUNCTION', 'BETWEEN', 'OPERATOR']);
const PICKING_FUNCTIONS = /^(abs|min|max|first|last|any_value|greatest|least|nullif|count|count_star)$/;

/** The columns on which it depends whether the edits matter. Undefined if they may matter whatever the columns hold. */
export function risksOf(tree: TreeNode, edits: readonly Edit[], probe: Probe): Risk[] | undefined {
  const risks: Risk[] = [];
  const renamed = nodesOf(tree).flatMap((node) => [
    ...(node.column_name_alias ?? []),
    ...(node.aliases ?? []),
  ]);
  const isDefined = (name: string): boolean =>
    definitionsOf(tree, name).length > 0 || renamed.some((alias) => foldCase(alias) === name);
  for (const input of edits.flatMap(({ inputs = [] }) => inputs)) {
    if (input.type === 'DOUBLE' || isTemporal(input.type)) continue;
    const isText = input.type === 'VARCHAR';
    const names = namesIn(input.node);
    if (!(isText || isExactNumber(input.type)) || !onlyPicks(input.node, probe) || names.some(isDefined))
      return undefined;
    risks.push(...names.map((name) => ({ name, textPattern: isText ? patternOf(input) : undefined })));
  }
  return risks;
}

const patternOf = ({ meets }: EditInput): string =>
  meets.includes('DATE') ? TIME_OF_DAY : meets.some(isTemporal) ? ZONED : NOT_SHORT_INTEGER;

/** Whether the expression's value is that of a column that it names, or a short number. */
const onlyPicks = (root: TreeNode, probe: Probe): boolean =>
  nodesOf(root).every((node) => {
    if (node.class === undefined || PICKING_CLASSES.has(node.class)) return true;
    if (node.class === 'FUNCTION') return PICKING_FUNCTIONS.test(node.function_name ?? '');
    const constant = probe.constants.get(node);
    if (constant?.value === undefined) return constant !== undefined;
    const [digits] = constantText(constant).split('e-');
    return constant.type.id !== 'VARCHAR' && digits.length <= FLOAT_DIGITS;
  });

function atRiskSql({ name, type }: Column, { textPattern }: Risk): string {
  const value = identifier(name);
  if (type === 'STRING') return `regexp_matches(${value}, ${literal(textPattern ?? NOT_SHORT_INTEGER)})`;
  if (type !== 'INTEGER' && type !== 'DECIMAL') return String(type === 'LIST');
  return `NOT (${fitsFloatSql(type, value)}) OR CAST(${value} AS DOUBLE) <> ${toFloatSql(type, value)}`;
}

/** Searches the columns for a value at risk. One that is in no source may hold anything. */
export async function isAnyAtRisk(
  engine: Engine,
  risks: readonly Risk[],
  sources: readonly { relation: string; columns: readonly Column[] }[],
): Promise<boolean> {
  const known = new Set(sources.flatMap(({ columns }) => columns.map(({ name }) => foldCase(name))));
  if (risks.some(({ name }) => !known.has(name))) return true;
  for (const { relation, columns } of sources) {
    const tests = columns.flatMap((column) =>
      risks
        .filter(({ name }) => name === foldCase(column.name))
        .map((risk) => `(${atRiskSql(column, risk)})`),
    );
    if (tests.length === 0) continue;
    const found = await engine.rows(
      `SELECT 1 FROM ${relation} WHERE ${[...new Set(tests)].join(' OR ')} LIMIT 1`,
    );
    if (found.length > 0) return true;
  }
  return false;
}
