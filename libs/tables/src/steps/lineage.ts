import { chosenKey, type Column, type Step } from '#contract';
import { chooseTargets } from './choose-columns.js';

/** The columns that a step writes, each with the columns that it is made from. */
export type Lineage = Map<string, string[]>;

/** For the steps that work on one row at a time. Names are in lower case. */
export function lineageOf(step: Step, before: readonly Column[]): Lineage {
  const { derive, select, drop } = step;
  if (derive) return new Map([[derive.name.toLowerCase(), namedIn(derive.expression, before)]]);
  if (select ?? drop) return new Map();
  const fields = step[chosenKey(step)] as {
    column?: string;
    columns?: string[];
    as?: string;
    groupBy?: string[];
  };
  const lower = (name: string): string => name.toLowerCase();
  return new Map(
    chooseTargets(before, fields).map(({ name }) => [
      lower(fields.as ?? name),
      [name, ...(fields.groupBy ?? [])].map(lower),
    ]),
  );
}

/** The input columns that the wanted output columns are derived from. */
export function traceBack(lineages: readonly Lineage[], wanted: readonly string[]): Set<string> {
  return lineages.reduceRight(
    (needed, lineage) => new Set([...needed].flatMap((name) => lineage.get(name) ?? name)),
    new Set(wanted.map((name) => name.toLowerCase())),
  );
}

// Strings, comments and function names are matched only so that they are skipped.
const TOKEN =
  /'(?:[^']|'')*'|--.*|\/\*[^]*?\*\/|"((?:[^"]|"")*)"|[\w$\u0080-\uffff]+\(|([\w$\u0080-\uffff]+)/g;

function namedIn(expression: string, columns: readonly Column[]): string[] {
  const names = new Set<string | undefined>();
  for (const [, quoted, bare] of expression.matchAll(TOKEN) as Iterable<(string | undefined)[]>) {
    names.add((quoted?.replaceAll('""', '"') ?? bare)?.toLowerCase());
  }
  return columns.map(({ name }) => name.toLowerCase()).filter((name) => names.has(name));
}
