import { quote, quoteAll, type Warning } from '#contract';
import type { Outline } from '../outline.js';
import { ARRAY } from '../scanner.js';
import type { Reading } from './reading.js';
import { recordPathOf } from './choose-at-path.js';

const MAX_ALTERNATIVES = 3;

const pathFrom = (top: Outline | undefined, { lineage }: Outline): string =>
  lineage
    .slice(top?.depth)
    .map(({ name }) => name)
    .join('.');

/** The largest values under `top` of which the reading uses nothing. */
export function leftOutBy({ used }: Reading, top: Outline): Outline[] {
  const inTable = new Set(used);
  const onTheWay = new Set(used.flatMap(({ lineage }) => lineage));
  const under = (node: Outline): Outline[] =>
    inTable.has(node) ? [] : node.children.flatMap((child) => (onTheWay.has(child) ? under(child) : [child]));
  return under(top);
}

/** Says where the rows were and what was left out, unless the table is the whole document. */
export function keyUsedWarning(
  { node, layout }: Reading,
  leftOut: readonly Outline[],
  top?: Outline,
): Warning[] {
  const isWhole = node.depth === 0 || (node.depth === 1 && layout.names !== undefined && node.kind === ARRAY);
  if (isWhole && leftOut.length === 0) return [];
  const place = node.parent
    ? `the ${node.parent.kind === ARRAY ? 'element' : 'key'} ${quote(pathFrom(top, node))}`
    : 'the top of the document';
  const paths = leftOut.map((other) => pathFrom(top, other));
  const others = paths.length > 0 ? `, and ${quoteAll(paths)} left out` : '';
  return [{ code: 'JSON_KEY_USED', message: `The rows were read from ${place}${others}.` }];
}

export function alternativesWarning(best: Reading, rivals: readonly Reading[]): Warning[] {
  if (rivals.length === 0) return [];
  const options = rivals
    .slice(0, MAX_ALTERNATIVES)
    .map((rival) => `For ${describe(rival)}, set recordPath to ${JSON.stringify(recordPathOf(rival))}.`);
  return [
    { code: 'JSON_LAYOUT_GUESSED', message: `The file was read as ${describe(best)}. ${options.join(' ')}` },
  ];
}

function describe({ form, node, rowCount }: Reading): string {
  const place = node.parent ? quote(node.path) : 'the document';
  const rows = rowCount === 1 ? '1 row' : `${rowCount} rows`;
  if (form === 'RECORD') return `one row that holds all of ${place}`;
  if (form === 'ELEMENTS') return `${rows} from the list ${node.parent ? place : 'at the top'}`;
  return `${rows} with the keys of ${place} as ${form === 'KEYED' ? 'their index' : 'columns'}`;
}
