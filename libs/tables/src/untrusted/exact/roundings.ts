import { type Column, quoteAll, type Warning } from '#contract';
import { measureExtents, scalarTypeOf } from '../../common-type/index.js';
import type { Engine } from '../../engine/engine.js';
import { foldCase, identifier } from '../../sql/quoting.js';
import { isExactNumber, isLongerThanFloat, scaleOf } from './compare.js';
import { nodesOf, type TreeNode } from './editable-tree.js';
import { namesIn, referencesIn, withOrigins } from './names.js';
import type { BoundCast, Probe } from './probe.js';
import { isAnyAtRisk, type Risk } from './risks.js';
import { mayChangeDefault } from './window-defaults.js';

/** A cast that DuckDB adds where values of two types meet, and that may change some of them. */
export interface Rounding {
  kind: 'TO_FLOAT' | 'TO_FEWER_DIGITS' | 'OF_TEXT' | 'OF_DEFAULT' | 'IN_COMPARISON';
  /** The names that the cast value is computed from, in lower case. */
  names: string[];
  /** Those in the whole query, or undefined if it takes columns without naming them. */
  allNames: string[] | undefined;
  /** If it is set, nothing is changed unless one of these columns has a value at risk. */
  risks?: Risk[];
}

// Arithmetic also makes doubles, but there nobody expects the operand back.
const MERGING_FUNCTIONS =
  /^(greatest|least|contains|unpivot_list|(list|array)_(value|pack|contains|has.*|position|indexof|concat|cat|append|prepend))$/;

const isMerging = ({ expression_class: kind, name = '' }: TreeNode): boolean =>
  kind === 'BOUND_FUNCTION' ? MERGING_FUNCTIONS.test(name) : !/AGGREGATE|WINDOW|CAST/.test(kind ?? '');

function kindOf({ from, to, operand }: BoundCast, probe: Probe): Rounding['kind'] | undefined {
  if (from.startsWith('{')) {
    const [froms, tos] = [from, to].map((type) => type.split(/[{;}]+/));
    const isChanged = (one: string, at: number): boolean =>
      one !== tos[at] &&
      ([one, tos[at]].includes('VARCHAR') || (isLongerThanFloat(one) && tos[at] === 'DOUBLE'));
    return froms.some(isChanged) ? 'IN_COMPARISON' : undefined;
  }
  const [scalarFrom, scalarTo] = [from, to].map((type) => type.replace('[]', ''));
  if (scalarTo === 'DOUBLE' && isLongerThanFloat(from)) return 'TO_FLOAT';
  if (isExactNumber(scalarTo) && scaleOf(from) > scaleOf(to)) return 'TO_FEWER_DIGITS';
  const isConstant = operand !== undefined && probe.constants.has(operand);
  return scalarFrom === 'VARCHAR' && isExactNumber(scalarTo) && !isConstant ? 'OF_TEXT' : undefined;
}

/** The casts of the chosen expressions that may round. */
export function findRoundings(
  tree: TreeNode,
  probe: Probe,
  isChosen: (operand: TreeNode | undefined) => boolean,
): Rounding[] {
  const takesAll = nodesOf(tree).some((node) => node.class === 'STAR' || node.ref_type === 'NATURAL');
  const allNames = takesAll ? undefined : namesIn(tree);
  return probe.casts.flatMap((cast) => {
    const { operand, bound, parent, isImplicit } = cast;
    if (!isImplicit || !isChosen(operand)) return [];
    const isDefault = parent.default_expr === bound;
    const kind =
      isDefault && cast.to !== 'DOUBLE'
        ? mayChangeDefault(cast, probe) && 'OF_DEFAULT'
        : (isDefault || isMerging(parent)) && kindOf(cast, probe);
    if (!kind) return [];
    // An UNPIVOT's columns are not expressions in the text, so only the plan names them.
    const names = operand ? namesIn(operand) : parent.name === 'unpivot_list' ? referencesIn(bound) : [];
    if (kind === 'TO_FLOAT' && operand && names.length === 0) return [];
    // A constant default comes from no column.
    const isConstant = isDefault && operand !== undefined && names.length === 0;
    return [{ kind, names: withOrigins(tree, names), allNames: isConstant ? [] : allNames }];
  });
}

const SUSPECTS: Record<Rounding['kind'], Column['type'][]> = {
  TO_FLOAT: ['INTEGER', 'DECIMAL'],
  TO_FEWER_DIGITS: ['DECIMAL'],
  OF_TEXT: ['STRING'],
  OF_DEFAULT: ['INTEGER', 'FLOAT', 'DECIMAL', 'STRING', 'TIMESTAMP'],
  IN_COMPARISON: [],
};
const EFFECTS: Record<Rounding['kind'], string> = {
  TO_FLOAT: 'rounds long numbers to FLOAT where they meet one, so different values may become equal',
  TO_FEWER_DIGITS: 'rounds a DECIMAL where it meets one with fewer digits after the point',
  OF_TEXT: 'rounds text to the type of the number that it meets',
  OF_DEFAULT: 'rounds the default of lag or lead to the type of the first argument',
  IN_COMPARISON:
    'compares values of different types by its own casts, which round numbers and drop time zones',
};

/** A warning for each kind of rounding. Only long numbers are changed as a FLOAT, so the columns are searched for one. */
export async function warnOfRoundings(
  engine: Engine,
  roundings: readonly Rounding[],
  sources: readonly { relation: string; columns: readonly Column[] }[],
): Promise<Warning[]> {
  const known = new Set(sources.flatMap(({ columns }) => columns.map(({ name }) => foldCase(name))));
  const mayCast = ({ names, allNames }: Rounding, name: string): boolean =>
    (names.length > 0 && names.every((one) => known.has(one)) ? names : allNames)?.includes(foldCase(name)) ??
    true;
  const warnings: Warning[] = [];
  for (const kind of new Set(roundings.map((rounding) => rounding.kind))) {
    const ofKind = roundings.filter((rounding) => rounding.kind === kind);
    const risks = ofKind.flatMap((rounding) => rounding.risks ?? []);
    if (ofKind.every((rounding) => rounding.risks) && !(await isAnyAtRisk(engine, risks, sources))) continue;
    const named = new Set<string>();
    for (const { relation, columns } of sources) {
      const suspects = columns.filter(
        (column) =>
          SUSPECTS[kind].includes(scalarTypeOf(column)) &&
          ofKind.some((rounding) => mayCast(rounding, column.name)),
      );
      const widenings = suspects.map((from) => ({
        sql: identifier(from.name),
        from,
        to: { type: 'FLOAT' as const },
      }));
      const extents = kind === 'TO_FLOAT' ? await measureExtents(engine, relation, widenings) : undefined;
      suspects.forEach(({ name }, at) => (extents?.[at].exceedsWiderType ?? true) && named.add(name));
    }
    if (kind === 'TO_FLOAT' && named.size === 0) continue;
    const where = named.size > 0 ? ` This concerns ${quoteAll([...named])}.` : '';
    const message = `This SQL ${EFFECTS[kind]}.${where} Cast both sides to one type that holds them.`;
    warnings.push({ code: 'PRECISION_LOST', message });
  }
  return warnings;
}
