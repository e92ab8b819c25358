import { noRowsError } from '../../../common/errors.js';
import type { FileContext } from '../../../common/source.js';
import { isRowsName } from '../key-names.js';
import type { JsonLayout } from '../layout.js';
import type { Outline } from '../outline.js';
import { ARRAY, OBJECT } from '../scanner.js';
import { bestOf, candidatesIn, isTuple } from './candidates.js';
import { emptyResultError, emptyResultIn, isBeside } from './empty-result.js';
import { alternativesWarning, keyUsedWarning, leftOutBy } from './layout-warnings.js';
import { hasPaging, pagedLayout } from './pages.js';
import { byScore, isInMetadata, type JsonDocument, type Reading, recordReading } from './reading.js';

// A reading of the same values is worth naming if it scores at least this share of the best.
const PLAUSIBLE_SHARE = 0.2;

/** Scores every table in the document against the others, and against reading it as one record. */
export function likeliestLayout({ file }: FileContext, document: JsonDocument): JsonLayout {
  const { root, isSequence, atTop } = document;
  const pages = pagedLayout(document);
  if (pages) return pages;
  if (isSequence && !(isTuple(root) && hasPaging(root.children[0]))) return atTop;
  const { readings, fieldCount } = candidatesIn(root);
  const record = root.kind === OBJECT ? [recordReading(root, fieldCount)] : [];
  const winnerOf = (some: readonly Reading[]): Reading | undefined => {
    const table = bestOf(some);
    return table && (root.kind === ARRAY || table.score > fieldCount) ? table : undefined;
  };
  const empty = isSequence ? undefined : emptyResultIn(root);
  const table = winnerOf(readings.filter((reading) => !empty || !isBeside(empty, reading)));
  if (!table && !isSequence && (winnerOf(readings) || isEmptyResponse(root, fieldCount)))
    throw empty ? emptyResultError(file, root, empty, readings) : noRowsError(file);
  const best = table ?? record.at(0);
  if (!best) return atTop;
  const rivals = [...readings, ...record].filter((other) => isRival(other, best)).sort(byScore);
  const alternatives = alternativesWarning(best, rivals);
  if (best.node === root && root.kind === ARRAY) return { ...atTop, warnings: alternatives };
  const { location } = best.layout;
  if (isSequence && location.in !== 'PATH') return atTop;
  return {
    ...best.layout,
    location: location.in === 'PATH' ? { ...location, isSequence } : location,
    warnings: [...keyUsedWarning(best, leftOutBy(best, root)), ...alternatives],
  };
}

function isRival(other: Reading, best: Reading): boolean {
  if (other === best || isInMetadata(other.node)) return false;
  if (other.node !== best.node && other.used.every((node) => best.used.includes(node))) return false;
  const isApart = !contains(other.node, best.node) && !contains(best.node, other.node);
  if (isApart && !other.isFallback) return other.rowCount > 1;
  return other.score >= PLAUSIBLE_SHARE * best.score && (other.rowCount > 1 || best.rowCount > 1);
}

const contains = (outer: Outline, inner: Outline): boolean => !outer.parent || inner.lineage.includes(outer);

function isEmptyResponse(root: Outline, fieldCount: number): boolean {
  const isEmptyList = ({ kind, length }: Outline): boolean => kind === ARRAY && length === 0;
  const isEmptyTable = (node: Outline): boolean => isEmptyList(node) && isRowsName(node.name);
  const hasEmptyTable = (node: Outline): boolean =>
    isEmptyTable(node) || (node.kind === OBJECT && node.children.some(hasEmptyTable));
  if (root.kind === ARRAY) return isTuple(root) && root.children.some(isEmptyList);
  return (
    (root.length === root.children.length && root.children.every(isEmptyList)) ||
    root.children.some(isEmptyTable) ||
    (fieldCount === 0 && hasEmptyTable(root))
  );
}
