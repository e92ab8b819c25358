import { AssayError, quote, quoteAll } from '#contract';
import { noRowsError, theFile } from '../../../common/errors.js';
import { isAsideName, isPayloadName, isRowsName } from '../key-names.js';
import type { Outline } from '../outline.js';
import { ARRAY, OBJECT } from '../scanner.js';
import { hasRecords, type Reading, WEAK_SCORE } from './reading.js';

const NULL = 0;

const isEmptyList = ({ kind, length }: Outline): boolean => kind === ARRAY && length === 0;

/** Null, `[]`, or an object that holds only those, as GraphQL's `{"users": []}` does. */
const isHollow = (node: Outline): boolean =>
  node.kind === NULL ||
  isEmptyList(node) ||
  (node.kind === OBJECT && node.length === node.children.length && node.children.every(isHollow));

/** Where a response would have its records, if it has none there. */
export function emptyResultIn(node: Outline): Outline | undefined {
  if (node.kind === ARRAY) return node.length === 1 ? node.children.map(emptyResultIn).at(0) : undefined;
  const members = node.children.filter(({ name }) => !isAsideName(name));
  // An object with an id is a record, and its empty lists are only fields.
  const wrappers = members.filter(
    ({ kind, children }) => kind === OBJECT && !children.some(({ name }) => /^_?id$/i.test(name)),
  );
  return (
    members.find((member) => isEmptyList(member) && isRowsName(member.name)) ??
    wrappers.map(emptyResultIn).find((found) => found !== undefined) ??
    members.find((member) => isPayloadName(member.name) && isHollow(member))
  );
}

/** Whether a reading holds only what comes beside the empty result, such as errors and links. */
export function isBeside(empty: Outline, { used }: Reading): boolean {
  const isAside = (node: Outline): boolean =>
    node.lineage.some(({ name }) => isAsideName(name)) ||
    isHollow(node) ||
    (node.kind === OBJECT && (!node.parent || empty.lineage.includes(node)) && node.children.every(isAside));
  return used.every(isAside);
}

/** Names the other lists, in case one of them is what the user wants. */
export function emptyResultError(
  file: { name: string | null },
  root: Outline,
  empty: Outline,
  readings: readonly Reading[],
): AssayError {
  const listsIn = (node: Outline): Outline[] => {
    const isWrapper = node.kind === OBJECT || !node.parent || empty.lineage.includes(node);
    return isWrapper ? node.children.flatMap(listsIn) : node.kind === ARRAY && node.length > 0 ? [node] : [];
  };
  const lists = listsIn(root).sort((a, b) => Number(hasRecords(b)) - Number(hasRecords(a)));
  const tables = readings.filter(({ node, score }) => node.parent && score > WEAK_SCORE);
  const paths = (lists.length > 0 ? lists : tables.map(({ node }) => node)).map(({ path }) => path);
  if (paths.length === 0) return noRowsError(file);
  return new AssayError(
    'EMPTY_FILE',
    `${theFile(file)} has no rows: ${quote(empty.path)} is empty. It also has ${quoteAll([...new Set(paths)])}. ` +
      `To read ${quote(paths[0])} as the table, set recordPath to ${JSON.stringify(paths[0])}.`,
  );
}
